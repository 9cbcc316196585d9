// Finds what an entry function needs from its caller for the checks that it can't prove alone.
#pragma once

#include "numan/fixpoint/analyzer.h"

#include <map>

namespace numan::fixpoint {

using CheckKey = std::pair<ir::SiteId, CheckKind>;

/// Whether the entry is a library's function, rather than the start of a program.
bool hasCallers(const ir::Program &program, ir::FunctionId entry);

/// Whether the entry can reach a global that only the program's own code changes.
bool hasPrivateState(const Analyzer &analyzer, ir::FunctionId entry);

/// The sites whose bounds check can only fail if an earlier one of their function did. Sorted.
std::vector<ir::SiteId> repeatedAccesses(const ir::Program &program);

struct Requirements {
  std::map<CheckKey, Requirement> byCheck; ///< Each one verified.
  Requirement all;                         ///< Their conjunction, simplified.
  std::vector<Assumption> assumptions;
  bool wasInterrupted = false;
};

class ContractSearch {
public:
  /// Every pass runs with the options. Those after the first stop when `budget` is spent.
  ContractSearch(const Analyzer &analyzer, ir::FunctionId entry, const PassOptions &options,
                 std::uint64_t budget);
  ~ContractSearch();

  /// Guesses a requirement for each check, in one pass whose verdicts hold for every caller.
  PassResult infer(const std::vector<CheckKey> &open);
  /// Whether the guess is about the length of an input, so that no other pass could prove the
  /// check.
  bool needsLength(const CheckKey &check) const;
  /// Keeps the guesses that forward passes confirm, for some of the checks given to infer().
  Requirements verify(const std::vector<CheckKey> &open);

  std::uint64_t work() const;

private:
  class Search;
  std::unique_ptr<Search> search_;
};

} // namespace numan::fixpoint
