#include "libc/models.h"

#include <algorithm>
#include <array>
#include <functional>
#include <unordered_map>

namespace numan::fixpoint {
namespace {

using ModelsByName = std::unordered_map<std::string_view, const LibraryModel *>;

template <class F> void forEachWord(std::string_view words, F &&visit) {
  for (std::size_t begin = 0, end = 0; begin < words.size(); begin = end + 1) {
    end = std::min(words.find(' ', begin), words.size());
    visit(words.substr(begin, end - begin));
  }
}

ModelsByName indexModels() {
  ModelsByName byName;
  for (const ModelTable table :
       {allocationModels(), callbackModels(), characterModels(), fileModels(), floatModels(),
        integerModels(), memoryModels(), printModels(), scanModels(), searchModels(),
        stringModels(), systemModels()})
    for (const LibraryModel &model : table)
      forEachWord(model.names, [&](std::string_view name) { byName.emplace(name, &model); });
  return byName;
}

bool isVariadic(std::string_view signature) {
  return signature.ends_with('.') || signature.ends_with('*');
}

/// Without a prototype, a null pointer may be passed as the integer 0.
bool suits(char letter, const ir::Expr &argument) {
  const ir::Type::Kind kind = argument.type.kind;
  if (letter == 'f' || letter == 'i')
    return kind == (letter == 'f' ? ir::Type::Float : ir::Type::Int);
  return letter == '-' || kind == ir::Type::Pointer ||
         (argument.op == ir::Op::Constant && argument.value == 0);
}

} // namespace

bool LibraryModel::maySetErrno() const {
  const auto holdsThis = [this](ModelTable table) {
    return !std::less()(this, table.data()) && std::less()(this, table.data() + table.size());
  };
  return !has(leavesErrno) && std::ranges::none_of(std::array{characterModels(), memoryModels(),
                                                              searchModels(), stringModels()},
                                                   holdsThis);
}

bool LibraryModel::changes(std::string_view global) const {
  bool isListed = global == "errno" && maySetErrno();
  forEachWord(globals, [&](std::string_view word) { isListed |= word == global; });
  return isListed;
}

bool LibraryModel::accepts(const ir::Program &program, const ir::Call &call) const {
  const std::size_t fixed = signature.size() - isVariadic(signature);
  if (isVariadic(signature) ? call.arguments.size() < fixed : call.arguments.size() != fixed)
    return false;
  for (std::size_t index = 0; index < fixed; ++index)
    if (!suits(signature[index], program.exprs[call.arguments[index]]))
      return false;
  return true;
}

std::span<const CheckKind> LibraryModel::checksOf(const ir::Program &program, const ir::Call &call,
                                                  std::size_t argument) const {
  static constexpr CheckKind kinds[] = {CheckKind::Lifetime, CheckKind::Bounds, CheckKind::Null};
  const char letter = signature[std::min(argument, signature.size() - 1)];
  const bool isPointer = program.exprs[call.arguments[argument]].type.kind == ir::Type::Pointer;
  if (letter == 'b' || letter == 's' || letter == 'z' || (letter == '*' && isPointer))
    return kinds;
  return {kinds, letter == 'h' ? 1U : 0U};
}

const LibraryModel *findModel(std::string_view name) {
  static const ModelsByName byName = indexModels();
  constexpr std::string_view builtin = "__builtin_", unlocked = "_unlocked";
  auto found = byName.find(name);
  if (found == byName.end() && name.starts_with(builtin))
    found = byName.find(name.substr(builtin.size()));
  if (found == byName.end() && name.ends_with(unlocked))
    found = byName.find(name.substr(0, name.size() - unlocked.size()));
  return found == byName.end() ? nullptr : found->second;
}

} // namespace numan::fixpoint
