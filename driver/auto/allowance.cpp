#include "auto/allowance.h"

#include <numeric>

namespace numan::driver {

Allowance::Allowance(const fixpoint::Analyzer &analyzer, const ir::Program &program,
                     const Budgets &budgets)
    : budgets_(budgets) {
  std::vector<ir::FunctionId> all(program.functions.size());
  std::iota(all.begin(), all.end(), 0);
  librarySize_ = analyzer.sizeOf(all);
  total_ = budgets.library.of(librarySize_);
  for (const ir::FunctionId id : fixpoint::libraryEntries(program)) {
    sizes_ += budgets_.leastEntrySize + analyzer.sizeOf(analyzer.functionsFrom(id));
    ++entries_;
  }
}

std::uint64_t Allowance::of(std::uint64_t size) const {
  return std::max(total_ / std::max(sizes_, budgets_.leastEntrySize + size) *
                      (budgets_.leastEntrySize + size),
                  total_ / (2 * entries_ + 1));
}

bool Allowance::isTight(std::uint64_t size) const {
  return of(size) < budgets_.tightPerStatement * size;
}

Rung contractRung(const ir::Program &program, AnalysisRequest request, std::uint64_t size,
                  bool isTight) {
  const Budgets budgets = budgetsAt(request.effort, request);
  const bool isAuto = request.domain == "auto";
  if (isAuto)
    request.domain = request.effort == 0 || isTight ? "box" : "poly";
  Rung rung = ladderFor(program, request, size, false).front().front();
  rung.options.wantsInvariants = false;
  rung.options.guessesThresholds = isAuto;
  rung.options.maxPaths = size <= budgets.smallEntrySize ? budgets.pathsOfSmallEntry : 1;
  rung.isSliced = size > budgets.smallEntrySize;
  return rung;
}

Rung naturalRung(Rung contracts, const Budgets &budgets, std::uint64_t allowance) {
  fixpoint::PassOptions &options = contracts.options;
  options.totalWork = options.functionWork = allowance / budgets.naturalShare;
  options.inlineWork = options.totalWork / budgets.inliningShare;
  options.mostWork = budgets.overdraft * options.totalWork;
  options.maxBlockSize = budgets.blockSizeOfLibrary;
  return contracts;
}

Rung sharedRung(const ir::Program &program, AnalysisRequest request, std::uint64_t size,
                bool relates) {
  request.domain = relates ? "poly" : "box";
  Rung rung = ladderFor(program, request, size, false).front().front();
  const Budgets budgets = budgetsAt(request.effort, request);
  const PassBudget &budget = relates ? budgets.modularRelations : budgets.modularRanges;
  fixpoint::PassOptions &options = rung.options;
  rung.name += ", modular";
  options.isModular = options.gauges = true;
  options.wantsInvariants = false;
  options.guessesThresholds = size <= budgets.largeSize;
  options.functionWork = budget.perFunction;
  options.totalWork = budget.total.of(size);
  if (relates) {
    options.maxBlockSize = budgets.blockSizeOfLibrary;
    options.totalWork = std::min(options.totalWork, budgets.mostSharedWork);
    options.mostWork = budgets.overdraft * options.totalWork;
  }
  return rung;
}

} // namespace numan::driver
