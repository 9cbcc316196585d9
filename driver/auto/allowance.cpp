#include "auto/allowance.h"

#include <numeric>

namespace numan::driver {
namespace {

/// Even a function of one line needs a few passes.
constexpr std::uint64_t leastSize = 40;

} // namespace

Allowance::Allowance(const fixpoint::Analyzer &analyzer, const ir::Program &program,
                     unsigned effort) {
  constexpr std::uint64_t base = 20'000'000, perStatement = 4'000;
  std::vector<ir::FunctionId> all(program.functions.size());
  std::iota(all.begin(), all.end(), 0);
  total_ = (base + perStatement * analyzer.sizeOf(all)) << 2 * std::max(effort, 1U) >> 4;
  for (const ir::FunctionId id : fixpoint::libraryEntries(program)) {
    sizes_ += leastSize + analyzer.sizeOf(analyzer.functionsFrom(id));
    ++entries_;
  }
}

std::uint64_t Allowance::of(std::uint64_t size) const {
  return std::max(total_ / std::max(sizes_, leastSize + size) * (leastSize + size),
                  total_ / (2 * entries_ + 1));
}

bool Allowance::isTight(std::uint64_t size) const {
  constexpr std::uint64_t leastPerStatement = 1'200;
  return of(size) < leastPerStatement * size;
}

Rung contractRung(const ir::Program &program, AnalysisRequest request, std::uint64_t size,
                  bool isTight) {
  constexpr std::uint64_t smallSize = 300;
  const bool isAuto = request.domain == "auto";
  if (isAuto)
    request.domain = request.effort == 0 || isTight ? "box" : "poly";
  Rung rung = ladderFor(program, request, size).front().front();
  rung.options.wantsInvariants = false;
  rung.options.guessesThresholds = isAuto;
  rung.options.maxPaths = size <= smallSize ? 3 : 1;
  rung.isSliced = size > smallSize;
  return rung;
}

} // namespace numan::driver
