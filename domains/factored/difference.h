// Where two states differ, and how they compare there.
#pragma once

#include "factored/partition.h"

#include <span>
#include <vector>

namespace numan::factoring {

/// A variable that is in a block in neither state.
struct LonePair {
  Dim variable;
  Cell first;
  Cell second;
};

/// Variables that make up whole blocks in both states.
using Group = std::vector<Dim>;

struct Difference {
  std::vector<LonePair> lone;
  /// The least groups that hold the blocks that differ.
  std::vector<Group> groups;
};

/// The parts of `first` that `second` lacks or has in another form. Neither is bottom.
Difference differenceOf(const State &first, const State &second);
/// Appends what only `second` mentions, and `difference` does not cover.
void addSecondOnly(Difference &difference, const State &first, const State &second);
/// Extends the variables to the least group that holds them.
void closeGroup(Group &group, const State &first, const State &second);
/// Without factoring: every variable of either state.
Group wholeGroup(const State &first, const State &second);

bool includes(const State &larger, const State &smaller);
/// Inclusion of the projections on a group.
bool includesOn(const State &larger, const State &smaller, std::span<const Dim> group);

/// Whether a join in the domain could relate this variable to others that differ.
bool mayRelate(const Context &context, const LonePair &pair);
/// Packs groups and lone variables into as few groups as the limit on a block allows, and counts
/// a coarsening if one is not enough. A lone variable is left out if it finds no room, or would
/// stay alone in a convex domain. Only a group that was over the limit is over it in the result.
std::vector<Group> pack(const Context &context, std::vector<Group> groups,
                        std::vector<const LonePair *> lone);

} // namespace numan::factoring
