// The text of models: their tokens, and the table that finds one by a function's name.
#pragma once

#include "cfg/unit.h"

#include <string_view>

namespace numan::frontend::system {

/// A model is malformed, or does not fit the declaration of its function.
struct ModelError {
  std::string message;
};

class Tokens {
public:
  explicit Tokens(std::string_view text) : rest_(text) { advance(); }

  /// Empty at the end.
  std::string_view peek() const { return current_; }
  std::string_view next();
  bool accept(std::string_view wanted) { return current_ == wanted && !next().empty(); }
  void expect(std::string_view wanted);
  std::string_view name();
  void skipStatement();

private:
  void advance();
  void skipBrackets();

  std::string_view rest_, current_;
};

struct Model {
  std::string_view text;  ///< From its names on.
  std::string_view place; ///< Empty for one that is shipped.
};

/// The user's models, and then the shipped ones. Only their names are read.
std::unordered_map<std::string_view, Model> indexModels(const std::vector<const Unit *> &units);

} // namespace numan::frontend::system
