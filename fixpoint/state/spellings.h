// Expressions by the way they are spelt, so that a state can remember what a load gave. Two loads
// of one spelling have one value, while its variables and the memory that it reads stay unchanged.
#pragma once

#include "flow/fields.h"
#include "state/names.h"

#include <unordered_map>

namespace numan::fixpoint {

struct Guess;

struct Spelling {
  std::uint32_t number = 0;
  std::vector<ir::VarId> variables;    ///< Sorted.
  std::vector<const Spelling *> loads; ///< Those below it.
  bool isVariable = false;

  // Of a load: the scalar of `type` that lies `offset` bytes from the pointer `base`.
  const Spelling *base = nullptr;
  Offset offset = 0;
  ir::Type type;
  Dim dim = noDim;
  /// It is part of a signature, and so is remembered after the last use of its parameter.
  bool isField = false;
  /// If set, it is no scalar, but how many elements at `base` the guess holds of.
  const Guess *counts = nullptr;

  bool mentions(ir::VarId variable) const {
    return std::ranges::binary_search(variables, variable);
  }
  bool contains(const Spelling *load) const { return std::ranges::count(loads, load) > 0; }
};

class Spellings {
public:
  Spellings(const ir::Program &program, Names &names) : program_(program), names_(names) {}

  /// Null if two evaluations may differ.
  const Spelling *of(ir::ExprId id);
  const Spelling *loadAt(ir::ExprId address, const ir::Type &type);
  /// A field as its function spells it, and as a caller does that passes the argument.
  const Spelling *ofField(ir::FunctionId function, const Field &field);
  const Spelling *behind(ir::ExprId argument, const Field &field);
  const Spelling *addressOf(ir::ObjectId global);
  Spelling *load(const Spelling *base, Offset offset, const ir::Type &type);
  /// `key` tells the guess from others.
  const Spelling *writtenElements(const Spelling *pointer, const Guess &guess, std::uint32_t key);
  /// The load that has the dimension, or null.
  const Spelling *ofDim(Dim dim) const {
    const auto found = byDim_.find(dim);
    return found == byDim_.end() ? nullptr : found->second;
  }

private:
  using Operands = std::array<const Spelling *, 3>;
  using Shape = std::tuple<ir::Op, ir::Type::Kind, std::uint32_t, std::array<std::uint32_t, 3>,
                           std::uint32_t, ir::Int128>;

  const Spelling *spell(const ir::Expr &expr);
  std::pair<Spelling *, bool> intern(const ir::Expr &expr, const Operands &operands);

  const ir::Program &program_;
  Names &names_;
  std::map<Shape, Spelling> byShape_;
  std::unordered_map<ir::ExprId, const Spelling *> byExpr_, byAddress_;
  std::unordered_map<const Field *, Spelling *> byField_;
  std::unordered_map<Dim, const Spelling *> byDim_;
};

} // namespace numan::fixpoint
