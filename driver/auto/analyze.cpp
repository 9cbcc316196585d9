#include "auto/analyze.h"

#include "auto/escalation.h"

#include "numan/fixpoint/contracts.h"

#include <algorithm>

namespace numan::driver {
namespace {

using fixpoint::Check;
using fixpoint::Status;

/// Joins the entries' outcomes, in the order of the entries.
class Collector {
public:
  Collector(const fixpoint::Analyzer &analyzer, const ir::Program &program,
            const std::vector<Check> &allChecks, const std::vector<ir::FunctionId> &allEntries)
      : analyzer_(analyzer), program_(program), allEntries_(allEntries.begin(), allEntries.end()) {
    for (const Check &check : allChecks)
      checks_.emplace_hint(checks_.end(), Knowledge::Key{check.site, check.kind}, check);
    for (ir::PointId point = 0; point < program.points.size(); ++point)
      results_.invariants.push_back({point, analyzer.quantitiesOf(point)});
  }

  void add(ir::FunctionId entry, EntryOutcome outcome) {
    Knowledge &knowledge = outcome.knowledge;
    const bool hasPrivateState = fixpoint::hasPrivateState(analyzer_, entry);
    if (fixpoint::hasCallers(program_, entry) && !outcome.wasInterrupted)
      for (fixpoint::TypeInvariant &invariant : fixpoint::invariantsOfLibrary(analyzer_)) {
        knowledge.typeInvariants.insert(std::move(invariant));
        hasInvariants_ = true;
      }
    for (auto &[key, check] : knowledge.checks) {
      if (check.status == Status::Conditional && isLeftToOwner(check, entry, hasPrivateState))
        check = {check.site, check.kind, Status::Safe, check.provedBy};
      else if (check.status == Status::Conditional)
        requirements_[key].push_back(check.requirements.front());
      Check &total = checks_.try_emplace(key, Check{check.site, check.kind}).first->second;
      addCheck(total, std::move(check));
    }
    if (fixpoint::hasCallers(program_, entry) && !outcome.wasInterrupted)
      results_.contracts.push_back({entry, std::move(outcome.contract)});
    addInvariants(outcome);
    results_.typeInvariants.insert(results_.typeInvariants.end(), knowledge.typeInvariants.begin(),
                                   knowledge.typeInvariants.end());
    assumptions_.merge(knowledge.assumptions);
    fallbacks_.merge(knowledge.fallbacks);
    for (const fixpoint::PassStatistics &pass : outcome.passes)
      addStatistics(pass);
    results_.wasInterrupted |= outcome.wasInterrupted;
  }

  fixpoint::Results finish() {
    for (auto &[key, check] : checks_) {
      if (check.status == Status::Conditional)
        check.requirements = std::move(requirements_.at(key));
      results_.checks.push_back(std::move(check));
    }
    results_.assumptions.assign(assumptions_.begin(), assumptions_.end());
    results_.fallbacks.assign(fallbacks_.begin(), fallbacks_.end());
    return std::move(results_);
  }

private:
  /// A check in another entry has that entry's verdict and requirement, which cover every call,
  /// unless this caller has changed the private globals or the structs that they rely on.
  bool isLeftToOwner(const Check &check, ir::FunctionId entry, bool hasPrivateState) const {
    const ir::FunctionId owner = program_.sites[check.site].function;
    return owner != entry && !hasInvariants_ && allEntries_.contains(owner) &&
           fixpoint::hasCallers(program_, owner) &&
           (!hasPrivateState || check.requirements.front().mentionsLength());
  }

  static void addCheck(Check &known, Check found) {
    if (found.status > known.status ||
        (found.status == known.status && known.provedBy.empty() && !known.reason))
      known = std::move(found);
  }

  void addInvariants(EntryOutcome &outcome) {
    if (outcome.knowledge.invariants) {
      for (auto &[point, facts] : *outcome.knowledge.invariants) {
        fixpoint::Facts &known = results_.invariants[point].facts;
        known.quantities = std::move(facts.quantities);
        known.disjuncts.insert(known.disjuncts.end(), facts.disjuncts.begin(),
                               facts.disjuncts.end());
      }
      return;
    }
    // No pass finished, so nothing is known of the code that the entry can reach.
    for (fixpoint::Invariant &invariant : results_.invariants)
      if (std::binary_search(outcome.functions.begin(), outcome.functions.end(),
                             program_.points[invariant.point].function))
        invariant.facts.disjuncts.emplace_back();
  }

  void addStatistics(const fixpoint::PassStatistics &pass) {
    auto total = std::find_if(
        results_.passes.begin(), results_.passes.end(),
        [&](const fixpoint::PassStatistics &other) { return other.name == pass.name; });
    if (total == results_.passes.end())
      total = results_.passes.insert(total, {pass.name});
    total->work += pass.work;
    total->seconds += pass.seconds;
    total->proved += pass.proved;
  }

  const fixpoint::Analyzer &analyzer_;
  const ir::Program &program_;
  const std::set<ir::FunctionId> allEntries_;
  bool hasInvariants_ = false;
  fixpoint::Results results_;
  std::map<Knowledge::Key, Check> checks_;
  std::map<Knowledge::Key, std::vector<fixpoint::Requirement>> requirements_;
  std::set<fixpoint::Assumption> assumptions_;
  std::set<fixpoint::Fallback> fallbacks_;
};

} // namespace

fixpoint::Results analyze(const ir::Program &program, const AnalysisRequest &request) {
  const fixpoint::Analyzer analyzer(program);
  const std::vector<Check> allChecks = analyzer.allChecks();
  std::vector<std::vector<Check>> checksByFunction(program.functions.size());
  for (const Check &check : allChecks)
    if (const ir::FunctionId function = program.sites[check.site].function; function != ir::none)
      checksByFunction[function].push_back(check);

  const auto hasCallers = [&](ir::FunctionId entry) {
    return fixpoint::hasCallers(program, entry);
  };
  std::unique_ptr<LibraryPlan> plan;
  if (std::ranges::any_of(request.entries, hasCallers))
    plan.reset(new LibraryPlan{Allowance(analyzer, program, budgetsAt(request.effort, request)),
                               fixpoint::repeatedAccesses(program),
                               fixpoint::libraryEntries(program)});

  const std::size_t count = request.entries.size();
  std::vector<std::optional<EntryOutcome>> outcomes(count);
  runJobs(count, analysisWorkers(request.threads), [&](std::size_t index) {
    const ir::FunctionId entry = request.entries[index];
    // A contract under a name that callers never see would bind none of them.
    const bool getsContract = hasCallers(entry) && !program.functions[entry].hasPrivateName;
    outcomes[index] =
        escalate(analyzer, program, request, entry, checksByFunction,
                 getsContract ? plan.get() : nullptr, count == 1 ? request.threads : 1);
  });
  Collector collector(analyzer, program, allChecks, request.allEntries);
  for (std::size_t index = 0; index < count; ++index)
    collector.add(request.entries[index], std::move(*outcomes[index]));
  return collector.finish();
}

} // namespace numan::driver
