// How the work of analysing a library is shared among its functions. Each entry analyses all the
// code that it can reach, so without a common limit the cost would grow with the square of the
// size.
#pragma once

#include "auto/ladder.h"

namespace numan::driver {

class Allowance {
public:
  /// Depends on the program alone, not on which entries were asked for.
  Allowance(const fixpoint::Analyzer &analyzer, const ir::Program &program, const Budgets &budgets);

  /// What the passes over an entry may spend together, by the size of the code that it can reach.
  std::uint64_t of(std::uint64_t size) const;
  /// Whether that pays for little more than one hurried pass.
  bool isTight(std::uint64_t size) const;
  std::uint64_t librarySize() const { return librarySize_; }

private:
  Budgets budgets_;
  std::uint64_t librarySize_ = 0, total_ = 0, sizes_ = 0, entries_ = 0;
};

/// The pass that infers and verifies contracts.
Rung contractRung(const ir::Program &program, AnalysisRequest request, std::uint64_t size,
                  bool isTight);
/// The one that tries the contract which the code suggests.
Rung naturalRung(Rung contracts, const Budgets &budgets, std::uint64_t allowance);
/// A modular pass for all entries together, over code of the size.
Rung sharedRung(const ir::Program &program, AnalysisRequest request, std::uint64_t size,
                bool relates);

} // namespace numan::driver
