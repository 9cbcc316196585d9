// What a library function's caller hands it: the objects and numbers that its code looks at.
// Leaving one out costs precision only, since an unlisted field holds anything.
#pragma once

#include "flow/stored_pointers.h"

#include <functional>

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
  ir::CTypeId view = ir::none;    ///< The element, or the record that a void pointer is cast to.
  Offset header = 0, stride = 1;
  std::string flexibleMember;     ///< If there is one, `len` counts its elements.
  std::uint32_t count = ir::none; ///< The number that `counted_by` says `len` is at least.
  /// The object that the pointer marks an end of. Its own size is then the rest of that one.
  std::uint32_t anchor = ir::none;
  /// It stands for any object of its type behind a stored pointer, and has no slot.
  bool isSummary = false;
  bool isLinked = false; ///< It has a whole element, unless the pointer is null.
  /// The number that the code uses as if it counted the elements.
  std::uint32_t extent = ir::none;
  bool isAccessed = false;
  bool isRestrict = false;
  bool isNonNull = false;
  bool isNullTested = false;
  bool isStoredTo = false;
  bool isString = false;     ///< Whether the code looks for its end.
  bool isUsedBefore = false; ///< Whether the code reaches back from the pointer.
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

InputLayout surveyInputs(const ProgramIndex &index, const StoredPointers &pointers,
                         ir::FunctionId entry);
/// Summaries alone, for the pointers that the entries are given and all those behind them. The
/// first is of bytes, and the last of strings that the library only reads.
InputLayout summariseInputs(const ProgramIndex &index, const StoredPointers &pointers,
                            const std::vector<ir::FunctionId> &entries,
                            const std::function<const InputLayout &(ir::FunctionId)> &layoutOf);

} // namespace numan::fixpoint
