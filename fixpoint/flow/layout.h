// What a library function's caller hands it: the objects and numbers that its code looks at.
// Leaving one out costs precision only, since an unlisted field holds anything.
#pragma once

#include "flow/program_index.h"
#include "memory/patch.h"

namespace numan::fixpoint {

/// Where a scalar is on entry: in a parameter, or at an offset in an input object.
struct InputSlot {
  std::string name; ///< `n`, `v->size`; empty if the source has no name for it.
  ir::VarId parameter = ir::none;
  std::uint32_t holder = ir::none;
  Offset offset = 0;
};

/// What a pointer points to, from there on: `header + stride * len` bytes.
struct InputObject {
  InputSlot pointer;
  ir::CTypeId element = ir::none; ///< Under any arrays; none for void.
  Offset header = 0, stride = 1;
  std::string flexibleMember;     ///< If there is one, `len` counts its elements.
  std::uint32_t count = ir::none; ///< The number that `counted_by` says `len` is at least.
  bool isRestrict = false;
  bool isNonNull = false;
  bool isNullTested = false;
  bool isStoredTo = false;
  bool isString = false; ///< Whether the code looks for its end.
};

struct InputNumber {
  InputSlot slot;
  ir::Type type;
};

struct InputLayout {
  std::vector<InputObject> objects; ///< A holder comes before what it points to.
  std::vector<InputNumber> numbers;
  /// Pairs of numbers whose product may bound an index.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> products;
};

InputLayout surveyInputs(const ProgramIndex &index, ir::FunctionId entry);

} // namespace numan::fixpoint
