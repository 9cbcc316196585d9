// The states that wait at the start of blocks, taken in weak topological order.
#pragma once

#include "pass/pass.h"

namespace numan::fixpoint {

class Worklist {
public:
  bool empty() const { return waiting_.empty(); }
  Rank first() const { return waiting_.back().first; }

  /// Joins states once more than `most` wait at the rank.
  void add(Pass &pass, Rank rank, States states, std::size_t most) {
    if (states.empty())
      return;
    const auto at = std::find_if(waiting_.rbegin(), waiting_.rend(),
                                 [&](const auto &entry) { return entry.first >= rank; });
    if (at == waiting_.rend() || at->first != rank) {
      waiting_.emplace(at.base(), rank, std::move(states));
      return;
    }
    at->second.insert(at->second.end(), std::make_move_iterator(states.begin()),
                      std::make_move_iterator(states.end()));
    reduceTo(pass, at->second, most);
  }

  States takeFirst() {
    States states = std::move(waiting_.back().second);
    waiting_.pop_back();
    return states;
  }
  /// The states at the rank, which must not come after any other.
  States takeAt(Rank rank) { return !empty() && first() == rank ? takeFirst() : States(); }

private:
  std::vector<std::pair<Rank, States>> waiting_; ///< The first rank last.
};

} // namespace numan::fixpoint
