// One lowered input file, and the linker that joins several into a Program.
#pragma once

#include "numan/frontend/program.h"

#include <string>
#include <unordered_map>
#include <vector>

namespace numan::frontend {

/// A name that other units can see.
struct Symbol {
  /// Of two symbols of one name, the later kind wins.
  enum Strength : std::uint8_t { Declared, Inline, Weak, Common, Strong };
  std::string name;
  bool isFunction = false;
  Strength strength = Declared;
  std::uint32_t id = ir::none;         ///< The function or object that the unit's code refers to.
  std::uint32_t definition = ir::none; ///< The same, except for an alias.
};

/// A constructor or a destructor.
struct Hook {
  int priority = 0;
  ir::FunctionId function = ir::none;
};

/// An access to a global by its name, which needs a check only if the definition that wins is
/// smaller than the declaration.
struct NamedAccess {
  std::uint64_t declaredSize = 0;
  ir::Site site;
};

/// A `numan_model`, from after its opening parenthesis.
struct StatedModel {
  std::string place; ///< `file:line`.
  std::string text;
};

struct Unit {
  std::string path;
  ir::Program program;
  std::vector<Symbol> symbols;
  std::vector<Hook> constructors, destructors;
  std::unordered_map<ir::ExprId, NamedAccess>
      namedAccesses; ///< By the Address that it starts from.
  /// It passes a struct by value in the C reader's way, which is not that of LLVM IR.
  bool passesAggregates = false;
  std::vector<StatedModel> models;

  bool defines(const std::string &name) const;
};

/// Throws InputError if the units conflict.
ir::Program link(const std::vector<const Unit *> &units);

} // namespace numan::frontend
