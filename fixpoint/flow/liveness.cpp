#include "flow/liveness.h"

#include "flow/walk.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <set>

namespace numan::fixpoint {
namespace {

template <class F>
void forEachUse(const ir::Program &program, const ir::Statement &statement, F &&visit) {
  forEachRoot(program, statement, [&](ir::ExprId root) { forEachVariable(program, root, visit); });
  if (statement.kind == ir::Statement::Point)
    for (const ir::Point::InScope &entry : program.points[statement.id].scope)
      if (entry.variable != ir::none)
        visit(entry.variable);
}

/// The ranks that read a variable before they write it, and those that write it.
struct Mentions {
  std::vector<Rank> exposed, written;
};

} // namespace

Liveness::Liveness(const ir::Program &program, const ir::Function &function, const LoopNest &nest,
                   const std::vector<ir::VarId> &keptToTheEnd)
    : blocks(nest.exit()), keptToTheEnd(keptToTheEnd) {
  const auto forEachFinalUse = [&](const ir::Terminator &terminator, auto &&visit) {
    forEachVariable(program, terminator.value, visit);
    if (terminator.kind == ir::Terminator::Return)
      for (const auto *variables : {&function.results, &keptToTheEnd})
        std::for_each(variables->begin(), variables->end(), visit);
  };

  std::map<ir::VarId, Mentions> mentions;
  std::vector<std::vector<Rank>> predecessors(nest.exit());
  for (Rank rank = 0; rank < nest.exit(); ++rank) {
    const ir::Block &block = function.blocks[nest.blockAt[rank]];
    const auto use = [&](ir::VarId variable) {
      if (Mentions &m = mentions[variable]; m.written.empty() || m.written.back() != rank)
        m.exposed.push_back(rank);
    };
    for (const ir::Statement &statement : block.statements) {
      forEachUse(program, statement, use);
      forEachAssigned(program, statement,
                      [&](ir::VarId v) { mentions[v].written.push_back(rank); });
    }
    forEachFinalUse(block.terminator, use);
    for (const ir::BlockId target : block.terminator.targets)
      predecessors[nest.rankOf[target]].push_back(rank);
  }

  for (auto &[variable, m] : mentions)
    for (std::vector<Rank> &pending = m.exposed; !pending.empty();) {
      const Rank rank = pending.back();
      pending.pop_back();
      std::vector<ir::VarId> &liveIn = blocks[rank].liveIn;
      if (!liveIn.empty() && liveIn.back() == variable)
        continue;
      liveIn.push_back(variable);
      for (const Rank before : predecessors[rank])
        if (!std::binary_search(m.written.begin(), m.written.end(), before))
          pending.push_back(before);
    }

  for (Rank rank = 0; rank < nest.exit(); ++rank) {
    const ir::Block &block = function.blocks[nest.blockAt[rank]];
    std::vector<ir::VarId> liveOut;
    forEachFinalUse(block.terminator, [&](ir::VarId variable) { liveOut.push_back(variable); });
    std::sort(liveOut.begin(), liveOut.end());
    for (const ir::BlockId target : block.terminator.targets) {
      const std::vector<ir::VarId> &next = blocks[nest.rankOf[target]].liveIn;
      const auto middle = liveOut.insert(liveOut.end(), next.begin(), next.end());
      std::inplace_merge(liveOut.begin(), middle, liveOut.end());
      liveOut.erase(std::unique(liveOut.begin(), liveOut.end()), liveOut.end());
    }
    for (const ir::BlockId target : block.terminator.targets) {
      const std::vector<ir::VarId> &next = blocks[nest.rankOf[target]].liveIn;
      std::set_difference(liveOut.begin(), liveOut.end(), next.begin(), next.end(),
                          std::back_inserter(blocks[rank].onEdge.emplace_back()));
    }

    // Going backwards: whether a variable is live, where that differs from the block's end.
    std::map<ir::VarId, bool> liveHere;
    std::vector<Death> &deaths = blocks[rank].deaths;
    for (auto index = static_cast<std::uint32_t>(block.statements.size()); index-- > 0;) {
      const ir::Statement &statement = block.statements[index];
      std::set<ir::VarId> dying;
      const auto mention = [&](ir::VarId variable) {
        const auto known = liveHere.find(variable);
        if (known != liveHere.end() ? !known->second
                                    : !std::binary_search(liveOut.begin(), liveOut.end(), variable))
          dying.insert(variable);
      };
      forEachAssigned(program, statement, mention);
      forEachUse(program, statement, mention);
      for (const ir::VarId variable : dying)
        deaths.push_back({index, variable});
      forEachAssigned(program, statement, [&](ir::VarId variable) { liveHere[variable] = false; });
      forEachUse(program, statement, [&](ir::VarId variable) { liveHere[variable] = true; });
    }
    std::reverse(deaths.begin(), deaths.end());
  }
}

} // namespace numan::fixpoint
