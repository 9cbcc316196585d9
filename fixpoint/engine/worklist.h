// The states that wait at the start of blocks, taken in weak topological order.
#pragma once

#include "pass/pass.h"

namespace numan::fixpoint {

class Worklist {
public:
  bool empty() const { return waiting_.empty(); }
  Rank first() const { return waiting_.begin()->first; }

  /// Joins states once more than `most` wait at the rank.
  void add(Pass &pass, Rank rank, States states, std::size_t most) {
    if (states.empty())
      return;
    const auto [at, isNew] = waiting_.try_emplace(rank);
    if (isNew) {
      at->second = std::move(states);
      return;
    }
    at->second.insert(at->second.end(), std::make_move_iterator(states.begin()),
                      std::make_move_iterator(states.end()));
    reduceTo(pass, at->second, most);
  }

  States takeFirst() { return std::move(waiting_.extract(waiting_.begin()).mapped()); }
  /// The states at the rank, which must not come after any other.
  States takeAt(Rank rank) { return !empty() && first() == rank ? takeFirst() : States(); }

private:
  std::map<Rank, States> waiting_;
};

} // namespace numan::fixpoint
