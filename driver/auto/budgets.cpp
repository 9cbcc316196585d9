#include "auto/budgets.h"

namespace numan::driver {

Budgets budgetsAt(unsigned effort, const AnalysisRequest &request) {
  static constexpr Budgets byEffort[] = {
      {.unrolling = {}, .chosenQuarters = 1, .library = {5'000'000, 1'000}},
      {.unrolling = {100'000, 34}, .chosenQuarters = 2, .library = {5'000'000, 1'000}},
      {.unrolling = {6'000'000, 260}, .chosenQuarters = 4, .library = {20'000'000, 4'000}},
      {.unrolling = {100'000'000, 260}, .chosenQuarters = 8, .library = {80'000'000, 16'000}},
  };
  Budgets budgets = byEffort[effort];
  const auto divide = [&](std::uint64_t &work) { work /= request.budgetDivisor; };
  for (Work *work :
       {&budgets.ranges.total, &budgets.relations.total, &budgets.modularRelations.total,
        &budgets.modularAllBounds, &budgets.library}) {
    divide(work->base);
    divide(work->perStatement);
  }
  for (std::uint64_t *work :
       {&budgets.ranges.perFunction, &budgets.relations.perFunction,
        &budgets.modularRanges.perFunction, &budgets.modularRelations.perFunction,
        &budgets.leastPassOfEntry, &budgets.mostSharedWork, &budgets.largeSize, &budgets.inlining,
        &budgets.domainOperation, &budgets.unrolling.perLoop})
    divide(*work);
  return budgets;
}

} // namespace numan::driver
