// The states that wait at the start of blocks, taken in weak topological order.
#pragma once

#include "engine/pass.h"

namespace numan::fixpoint {

class Worklist {
public:
  bool empty() const { return waiting_.empty(); }
  Place first() const { return waiting_.back().first; }

  /// Joins states once more than `most` wait at the place.
  void add(Pass &pass, Place place, States states, std::size_t most) {
    if (states.empty())
      return;
    const auto at = std::find_if(waiting_.rbegin(), waiting_.rend(),
                                 [&](const auto &entry) { return entry.first >= place; });
    if (at == waiting_.rend() || at->first != place) {
      waiting_.emplace(at.base(), place, std::move(states));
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
  /// The states at the place, which must not come after any other.
  States takeAt(Place place) { return !empty() && first() == place ? takeFirst() : States(); }

private:
  std::vector<std::pair<Place, States>> waiting_; ///< The first place last.
};

} // namespace numan::fixpoint
