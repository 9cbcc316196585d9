// The scalars in memory that belong to a function's signature, beside its parameters and results.
// Any choice is sound: the others are read from the store.
#pragma once

#include "numan/frontend/program.h"

namespace numan::fixpoint {

class ProgramIndex;

/// As the type of a field or a remembered load: the length of a string that ends inside its object.
inline constexpr ir::Type stringLengthType{ir::Type::Math, false, 64};

/// A scalar at a fixed place in a global, or behind a parameter that is never assigned.
struct Field {
  ir::ObjectId global = ir::none;
  std::uint32_t parameter = ir::none; ///< Its position.
  std::int64_t offset = 0;
  ir::Type type;
  bool isWritten = false; ///< Through this parameter.

  bool isString() const { return type == stringLengthType; }
  bool isGlobal() const { return global != ir::none; }
};

/// Sets FunctionIndex::fields to those that each function or its callees use most.
void chooseFields(ProgramIndex &index);

} // namespace numan::fixpoint
