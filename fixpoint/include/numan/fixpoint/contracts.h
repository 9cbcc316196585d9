// Finds what an entry function needs from its caller for the checks that it can't prove alone.
#pragma once

#include "numan/fixpoint/analyzer.h"

#include <map>
#include <set>

namespace numan::fixpoint {

using CheckKey = std::pair<ir::SiteId, CheckKind>;

/// Whether the entry is a library's function, rather than the start of a program.
bool hasCallers(const ir::Program &program, ir::FunctionId entry);

/// Whether the entry can reach a global that only the program's own code changes.
bool hasPrivateState(const Analyzer &analyzer, ir::FunctionId entry);

/// The invariants of structs that the library's entries assume of what they are handed.
std::vector<TypeInvariant> invariantsOfLibrary(const Analyzer &analyzer);
/// What the entry needs from its caller in order to establish them.
Requirement requirementOfInvariants(const Analyzer &analyzer, ir::FunctionId entry);

/// The sites whose bounds check can only fail if an earlier one of their function did. Sorted.
std::vector<ir::SiteId> repeatedAccesses(const ir::Program &program);

struct Requirements {
  std::map<CheckKey, Requirement> byCheck; ///< Each one verified.
  Requirement all;                         ///< Their conjunction, simplified.
  std::vector<Assumption> assumptions;
  bool wasInterrupted = false;
};

/// One modular pass for all the entries of a library together, under the contracts that their code
/// suggests. With relations, those include counts and strings.
class SharedPass {
public:
  SharedPass(const Analyzer &analyzer, const PassOptions &options);

  const PassResult &result() const { return result_; }
  /// What a verdict of Safe on the site rests on, for one entry.
  Requirement requirementOf(ir::FunctionId entry, ir::SiteId site) const;
  /// All that the pass took for granted of the entry's callers.
  Requirement contractOf(ir::FunctionId entry) const;

private:
  class Start;

  const Analyzer &analyzer_;
  bool usesCounts_, usesStrings_;
  PassResult result_;
  /// By entry and object: its summary. By site: the summaries that it was checked against.
  std::map<std::pair<ir::FunctionId, std::uint32_t>, std::uint32_t> summaries_;
  std::map<ir::SiteId, std::set<std::uint32_t>> checkedAgainst_;
};

class ContractSearch {
public:
  /// Every pass runs with the options. Those after the first stop when `budget` is spent.
  ContractSearch(const Analyzer &analyzer, ir::FunctionId entry, const PassOptions &options,
                 std::uint64_t budget);
  ~ContractSearch();

  /// Guesses a requirement for each check, in one pass whose verdicts hold for every caller.
  PassResult infer(const std::vector<CheckKey> &open);
  /// Tries the checks that are left under the contract that the code suggests, such as `n <=
  /// len(a)` for a pointer and the count beside it.
  void tryNaturalCallers(const std::vector<CheckKey> &open, const PassOptions &options);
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
