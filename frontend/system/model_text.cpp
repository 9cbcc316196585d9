#include "system/model_text.h"

#include "numan/frontend/load.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

namespace numan::frontend::system {
namespace {

#include "models.inc"

bool isWordCharacter(char character) {
  return std::isalnum(static_cast<unsigned char>(character)) || character == '_';
}

} // namespace

void Tokens::advance() {
  const auto skipTo = [&](std::size_t at) { rest_.remove_prefix(std::min(at, rest_.size())); };
  for (skipTo(rest_.find_first_not_of(" \n")); rest_.starts_with("//");
       skipTo(rest_.find_first_not_of(" \n")))
    skipTo(rest_.find('\n'));
  std::size_t length = std::ranges::find_if_not(rest_, isWordCharacter) - rest_.begin();
  if (length == 0) {
    constexpr std::string_view pairs[] = {"->", "==", "!=", "<=", ">=", "&&", "||", "<<", ">>"};
    length = 1 + std::ranges::count(pairs, rest_.substr(0, 2));
  }
  current_ = rest_.substr(0, length);
  skipTo(length);
}

std::string_view Tokens::next() {
  const std::string_view token = current_;
  if (token.empty())
    throw ModelError{"it ends too early"};
  advance();
  return token;
}

void Tokens::expect(std::string_view wanted) {
  if (!accept(wanted))
    throw ModelError{fmt::format("expected '{}' before '{}'", wanted, current_)};
}

std::string_view Tokens::name() {
  if (current_.empty() || !isWordCharacter(current_.front()))
    throw ModelError{fmt::format("expected a name before '{}'", current_)};
  return next();
}

void Tokens::skipBrackets() {
  int depth = 0;
  do {
    const std::string_view token = next();
    depth += (token == "(" || token == "{") - (token == ")" || token == "}");
  } while (depth > 0);
}

void Tokens::skipStatement() {
  if (peek() == "{")
    return skipBrackets();
  if (const bool isIf = accept("if"); isIf || accept("while")) {
    skipBrackets();
    skipStatement();
    if (isIf && accept("else"))
      skipStatement();
    return;
  }
  while (next() != ";")
    continue;
}

std::unordered_map<std::string_view, Model> indexModels(const std::vector<const Unit *> &units) {
  std::unordered_map<std::string_view, Model> models;
  const auto add = [&](Model model) {
    for (Tokens tokens(model.text); tokens.peek() != ",";) {
      const auto [entry, isNew] = models.try_emplace(tokens.next(), model);
      if (!isNew && !model.place.empty() && entry->second.text != model.text)
        throw InputError(fmt::format("{}: '{}' has another model at {}", model.place, entry->first,
                                     entry->second.place));
    }
  };
  for (const Unit *unit : units)
    for (const StatedModel &stated : unit->models)
      add({stated.text, stated.place});
  constexpr std::string_view opening = "\nnuman_model(";
  std::string_view rest = shippedModelText;
  for (std::size_t at; (at = rest.find(opening)) != rest.npos; add({rest}))
    rest.remove_prefix(at + opening.size());
  return models;
}

} // namespace numan::frontend::system
