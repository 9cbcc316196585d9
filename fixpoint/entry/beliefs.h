// What a library's entries take for granted of the objects that they are handed, because its own
// functions keep them so. It depends on the program alone, not on the entries that were asked for.
#pragma once

#include "entry/global_ranges.h"
#include "flow/guesses.h"
#include "flow/layout.h"

namespace numan::fixpoint {

struct Beliefs {
  /// A parameter's object and a number, as in the entry's layout.
  using Buffer = std::pair<std::uint32_t, std::uint32_t>;

  StoredPointers pointers;
  Guesses guesses;
  std::vector<GuessId> invariants;
  /// By entry: the buffers that it puts in a struct, and the counts that they must have.
  std::map<ir::FunctionId, std::vector<Buffer>> buffers;
  /// The same, for the report.
  std::vector<Assumption> keptBuffers;
};

Beliefs findBeliefs(const ProgramIndex &index, const std::vector<ir::FunctionId> &entries,
                    const std::vector<GlobalRange> &globalRanges);

} // namespace numan::fixpoint
