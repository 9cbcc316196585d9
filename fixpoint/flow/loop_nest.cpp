#include "flow/loop_nest.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

/// Emits the order backwards: a loop's body, then its head with the number of blocks in the loop.
class Orderer {
public:
  struct Entry {
    ir::BlockId block;
    std::uint32_t loopSize;
  };

  explicit Orderer(const ir::Function &function)
      : function_(function), number_(function.blocks.size(), 0) {
    visit(0);
  }

  std::vector<Entry> reversed;

private:
  static constexpr std::uint32_t finished = UINT32_MAX;

  const std::vector<ir::BlockId> &successors(ir::BlockId block) const {
    return function_.blocks[block].terminator.targets;
  }

  /// Returns the least number that can be reached from the block.
  std::uint32_t visit(ir::BlockId block) {
    stack_.push_back(block);
    std::uint32_t least = number_[block] = ++visits_;
    bool isInCycle = false;
    for (const ir::BlockId next : successors(block))
      if (const std::uint32_t reached = number_[next] ? number_[next] : visit(next);
          reached <= least) {
        least = reached;
        isInCycle = true;
      }
    if (least != number_[block])
      return least;
    for (; stack_.back() != block; stack_.pop_back())
      number_[stack_.back()] = 0;
    stack_.pop_back();
    number_[block] = finished;
    const std::size_t before = reversed.size();
    if (isInCycle)
      for (const ir::BlockId next : successors(block))
        if (!number_[next])
          visit(next);
    reversed.push_back(
        {block, isInCycle ? static_cast<std::uint32_t>(reversed.size() - before + 1) : 0});
    return least;
  }

  const ir::Function &function_;
  std::vector<std::uint32_t> number_;
  std::vector<ir::BlockId> stack_;
  std::uint32_t visits_ = 0;
};

} // namespace

LoopNest::LoopNest(const ir::Function &function) : rankOf(function.blocks.size(), ir::none) {
  if (function.blocks.empty())
    return;
  std::vector<Orderer::Entry> order = Orderer(function).reversed;
  std::reverse(order.begin(), order.end());
  Rank current = ir::none;
  for (const auto &[block, loopSize] : order) {
    const Rank rank = exit();
    while (current != ir::none && loopEnd[current] <= rank)
      current = parent[current];
    blockAt.push_back(block);
    rankOf[block] = rank;
    parent.push_back(current);
    loopEnd.push_back(rank + loopSize);
    if (loopSize)
      current = rank;
    innermost.push_back(current);
  }
}

Rank LoopNest::loopInside(Rank outer, Rank rank) const {
  Rank found = ir::none;
  for (Rank head = innermost[rank]; head != outer; head = parent[head])
    found = head;
  return found;
}

} // namespace numan::fixpoint
