#include "auto/escalation.h"

#include "auto/ladder.h"
#include "numan/fixpoint/contracts.h"

#include <algorithm>
#include <chrono>
#include <mutex>

namespace numan::driver {
namespace {

using Clock = std::chrono::steady_clock;

double secondsSince(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

/// Leaves out the clauses that have all the literals of another.
void conjoin(fixpoint::Requirement &contract, fixpoint::Requirement more) {
  const auto isImplied = [](const std::vector<Constraint> &clause,
                            const fixpoint::Requirement &by) {
    return std::ranges::any_of(by.clauses, [&](const std::vector<Constraint> &other) {
      return std::ranges::all_of(other, [&](const Constraint &literal) {
        return std::ranges::count(clause, literal) > 0;
      });
    });
  };
  std::erase_if(contract.clauses, [&](const auto &clause) { return isImplied(clause, more); });
  std::erase_if(more.clauses, [&](const auto &clause) { return isImplied(clause, contract); });
  more.clauses.insert(more.clauses.end(), contract.clauses.begin(), contract.clauses.end());
  contract = std::move(more);
}

class Escalation {
public:
  Escalation(const fixpoint::Analyzer &analyzer, const ir::Program &program,
             const AnalysisRequest &request, ir::FunctionId entry, EntryOutcome &outcome)
      : analyzer_(analyzer), program_(program), request_(request), entry_(entry),
        outcome_(outcome) {}

  /// Results are taken in the wave's order, and dropped once nothing is open, so that threads
  /// change only how soon they come.
  void run(Wave wave, unsigned threads) {
    const std::vector<ir::SiteId> open = openSites();
    std::erase_if(wave, [&](const Rung &rung) {
      return (rung.needsMoreUnrolling && !outcome_.knowledge.mayUnrollMore) || !isNeeded(rung);
    });
    std::vector<std::optional<Finished>> finished(wave.size());
    std::vector<std::atomic<bool>> isCancelled(wave.size());
    std::size_t taken = 0;
    std::mutex mutex;
    runJobs(wave.size(), analysisWorkers(threads), [&](std::size_t index) {
      Rung &rung = wave[index];
      if (rung.isSliced)
        rung.options.slice = open;
      rung.options.cancel = &isCancelled[index];
      Finished result = isCancelled[index] ? Finished() : runPass(rung);
      const std::lock_guard lock(mutex);
      finished[index] = std::move(result);
      for (; taken < wave.size() && finished[taken]; ++taken)
        if (!isCancelled[taken]) {
          take(wave[taken], std::move(*finished[taken]));
          for (std::size_t later = taken + 1; later < wave.size(); ++later)
            isCancelled[later] = isCancelled[later] || !isNeeded(wave[later]);
        }
    });
  }

  /// The search for a contract follows the first wave, so that the others can leave out the checks
  /// that only a caller can settle. On a tight allowance, its first pass is the only one. Where
  /// that is not enough, the entry has the verdicts of the pass that all share.
  void runForLibrary(std::vector<Wave> waves, std::uint64_t size, const LibraryPlan &plan,
                     unsigned threads) {
    const std::uint64_t allowance = plan.allowance.of(size);
    const bool mayShare = std::ranges::binary_search(plan.entries, entry_) &&
                          !program_.functions[plan.entries.front()].isStart();
    const auto limit = [&](Rung &rung, std::uint64_t work) {
      rung.options.totalWork = std::min(rung.options.totalWork, work);
      rung.options.inlineWork = std::min(rung.options.inlineWork, work / budgets_.inliningShare);
      rung.options.unrollWork = std::min(rung.options.unrollWork, work / budgets_.unrollingShare);
      if (mayShare && !rung.options.wantsInvariants)
        rung.options.mostWork = std::max(budgets_.overdraft * allowance, budgets_.leastPassOfEntry);
    };
    const bool isTight = plan.allowance.isTight(size) && program_.points.empty();
    Rung contracts = contractRung(program_, request_, size, isTight);
    limit(contracts, allowance / budgets_.contractPassShare);
    if (isTight) {
      inferContract(contracts, 0);
      waves.clear();
    }
    for (Wave &wave : waves) {
      const bool isFirst = &wave == &waves.front();
      if (!isFirst && !wave.front().options.wantsInvariants &&
          budgets_.laterWavesShare * (spent() - naturalWork_) > allowance)
        break;
      for (Rung &rung : wave)
        limit(rung, allowance / budgets_.passShare);
      run(std::move(wave), threads);
      if (!outcome_.knowledge.hasPass())
        break;
      if (isFirst) {
        dismiss(plan.repeatedAccesses);
        inferContract(contracts, allowance / budgets_.contractSearchShare);
        tryNaturalCallers(naturalRung(contracts, budgets_, allowance));
      }
    }
    if (outcome_.knowledge.hasPass())
      dismiss(plan.repeatedAccesses);
    verifyContract(contracts.name);
    if (mayShare)
      runShared(plan, isTight);
    if (!outcome_.wasInterrupted)
      conjoin(outcome_.contract, fixpoint::requirementOfInvariants(analyzer_, entry_));
  }

private:
  struct Finished {
    fixpoint::PassResult result;
    double seconds = 0;
  };

  std::uint64_t spent() const {
    std::uint64_t work = 0;
    for (const fixpoint::PassStatistics &pass : outcome_.passes)
      work += pass.work;
    return work;
  }

  /// Those that a contract may settle; an Error fails for every caller.
  std::vector<fixpoint::CheckKey> warnings() const {
    std::vector<fixpoint::CheckKey> keys;
    for (const auto &[key, check] : outcome_.knowledge.checks)
      if (check.status == fixpoint::Status::Warning &&
          request_.checks[static_cast<unsigned>(check.kind)])
        keys.push_back(key);
    return keys;
  }

  /// Those that are worth another pass.
  std::vector<ir::SiteId> openSites() const {
    std::vector<ir::SiteId> sites = outcome_.knowledge.openSites();
    if (!search_)
      return sites;
    std::map<ir::SiteId, bool> needsCaller;
    for (const fixpoint::CheckKey &key : warnings())
      needsCaller.try_emplace(key.first, true).first->second &= search_->needsLength(key);
    std::erase_if(sites, [&](ir::SiteId site) { return needsCaller[site]; });
    return sites;
  }

  void dismiss(const std::vector<ir::SiteId> &repeatedAccesses) {
    for (auto &[key, check] : outcome_.knowledge.checks)
      if (check.kind == fixpoint::CheckKind::Bounds && check.status == fixpoint::Status::Warning &&
          std::ranges::binary_search(repeatedAccesses, check.site))
        check = {check.site, check.kind, fixpoint::Status::Safe, "an earlier check"};
  }

  void inferContract(Rung rung, std::uint64_t budget) {
    const std::vector<fixpoint::CheckKey> open = warnings();
    if ((open.empty() && !outcome_.passes.empty()) || outcome_.wasInterrupted)
      return;
    if (rung.isSliced)
      rung.options.slice = openSites();
    if (request_.progress)
      request_.progress(program_.functions[entry_].name + ": contract");
    const Clock::time_point start = Clock::now();
    fixpoint::PassResult result =
        search_.emplace(analyzer_, entry_, rung.options, budget).infer(open);
    result.work = search_->work();
    take(rung, {std::move(result), secondsSince(start)});
    if (!outcome_.wasInterrupted)
      outcome_.passes.back().name += ", inferring contracts";
  }

  void tryNaturalCallers(Rung rung) {
    if (!search_ || outcome_.wasInterrupted)
      return;
    const Clock::time_point start = Clock::now();
    const std::uint64_t before = search_->work();
    if (rung.isSliced)
      rung.options.slice = outcome_.knowledge.openSites();
    search_->tryNaturalCallers(warnings(), rung.options);
    naturalWork_ = search_->work() - before;
    if (naturalWork_ > 0)
      outcome_.passes.push_back(
          {rung.name + ", proposing contracts", naturalWork_, secondsSince(start)});
  }

  bool hasBoundsWarning() const {
    return std::ranges::count(warnings(), fixpoint::CheckKind::Bounds,
                              &fixpoint::CheckKey::second) > 0;
  }

  void runShared(const LibraryPlan &plan, bool isTight) {
    const std::uint64_t size = plan.allowance.librarySize();
    if (!outcome_.knowledge.hasPass() || (isTight && hasBoundsWarning())) {
      learnShared(plan.withRanges, sharedRung(program_, request_, size, false));
      dismiss(plan.repeatedAccesses);
    }
    if (request_.domain != "auto" || request_.effort < 1 || !hasBoundsWarning())
      return;
    Rung rung = sharedRung(program_, request_, size, true);
    learnShared(plan.withRelations, rung);
    if (request_.effort < 2 || outcome_.wasInterrupted || !hasBoundsWarning() ||
        budgets_.sharedPaths * plan.withRelations.pass->result().work > budgets_.mostSharedWork)
      return;
    rung.name += ", by paths";
    rung.options.maxPaths = budgets_.sharedPaths;
    rung.options.functionWork *= budgets_.sharedPaths;
    rung.options.totalWork =
        std::min(rung.options.totalWork * budgets_.sharedPaths, budgets_.mostSharedWork);
    rung.options.mostWork = budgets_.overdraft * rung.options.totalWork;
    learnShared(plan.withPaths, rung);
  }

  /// The first pass of an entry gives every verdict. A later one only settles open checks, since
  /// its verdicts hold under a contract.
  void learnShared(LibraryPlan::Shared &shared, const Rung &rung) {
    if (outcome_.wasInterrupted)
      return;
    fixpoint::PassStatistics statistics{rung.name};
    std::call_once(shared.flag, [&] {
      const Clock::time_point start = Clock::now();
      statistics.work = shared.pass.emplace(analyzer_, rung.options).result().work;
      statistics.seconds = secondsSince(start);
    });
    const fixpoint::PassResult &result = shared.pass->result();
    outcome_.wasInterrupted = result.wasInterrupted;
    Knowledge &knowledge = outcome_.knowledge;
    if (!knowledge.hasPass() && !result.wasInterrupted)
      knowledge.learn(rung.name, rung.options, withoutProofs(result));
    bool isConditional = false;
    for (const fixpoint::Check &found : result.checks) {
      const auto known = knowledge.checks.find({found.site, found.kind});
      if (found.status != fixpoint::Status::Safe || known == knowledge.checks.end() ||
          known->second.status != fixpoint::Status::Warning)
        continue;
      fixpoint::Check proved{found.site, found.kind, found.status, rung.name};
      if (auto requirement = shared.pass->requirementOf(entry_, found.site);
          !requirement.clauses.empty()) {
        if (!request_.checks[static_cast<unsigned>(found.kind)])
          continue;
        proved.status = fixpoint::Status::Conditional;
        proved.requirements = {std::move(requirement)};
        isConditional = true;
      }
      known->second = std::move(proved);
      ++statistics.proved;
    }
    if (statistics.proved > 0)
      knowledge.assumptions.insert(result.assumptions.begin(), result.assumptions.end());
    if (isConditional)
      conjoin(outcome_.contract, shared.pass->contractOf(entry_));
    outcome_.passes.push_back(std::move(statistics));
  }

  /// Of the checks that the entry can reach.
  fixpoint::PassResult withoutProofs(fixpoint::PassResult result) const {
    std::erase_if(result.checks, [&](const fixpoint::Check &check) {
      return !std::ranges::binary_search(outcome_.functions, program_.sites[check.site].function);
    });
    for (fixpoint::Check &check : result.checks)
      if (check.status == fixpoint::Status::Safe)
        check.status = fixpoint::Status::Warning;
    return result;
  }

  void verifyContract(const std::string &domain) {
    if (!search_ || outcome_.wasInterrupted)
      return;
    const Clock::time_point start = Clock::now();
    const std::uint64_t before = search_->work();
    fixpoint::Requirements found = search_->verify(warnings());
    for (auto &[key, requirement] : found.byCheck)
      outcome_.knowledge.checks.at(key) = {
          key.first, key.second, fixpoint::Status::Conditional, domain, {std::move(requirement)}};
    outcome_.knowledge.assumptions.insert(found.assumptions.begin(), found.assumptions.end());
    outcome_.contract = std::move(found.all);
    outcome_.wasInterrupted = found.wasInterrupted;
    outcome_.passes.push_back({domain + ", verifying contracts", search_->work() - before,
                               secondsSince(start), found.byCheck.size()});
  }

  bool isNeeded(const Rung &rung) const {
    const Knowledge &knowledge = outcome_.knowledge;
    if (outcome_.wasInterrupted || (rung.isLastResort && knowledge.hasPass()))
      return false;
    if (rung.alwaysRuns)
      return true;
    if (!rung.options.isModular && !rung.options.wantsInvariants &&
        idlePasses_ >= budgets_.idlePasses)
      return false;
    if (rung.mustPay && !outcome_.passes.empty() && !rung.options.wantsInvariants &&
        (rung.options.domain ? budgets_.leastCostOfRelations : budgets_.leastCostOfLaterPass) *
                outcome_.passes.front().work >
            rung.options.totalWork)
      return false;
    return (!rung.needsDoubt || knowledge.hasDoubt()) &&
           (!knowledge.hasPass() || rung.options.wantsInvariants || !openSites().empty());
  }

  Finished runPass(const Rung &rung) const {
    if (request_.progress)
      request_.progress(program_.functions[entry_].name + ": " + rung.name);
    const Clock::time_point start = Clock::now();
    fixpoint::PassResult result = analyzer_.run(entry_, rung.options);
    return {std::move(result), secondsSince(start)};
  }

  void take(const Rung &rung, Finished finished) {
    if (finished.result.wasInterrupted) {
      outcome_.wasInterrupted = true;
      return;
    }
    outcome_.passes.push_back({rung.name, finished.result.work, finished.seconds});
    const bool wasGivenUp = finished.result.wasGivenUp,
               wasDear = wasGivenUp || finished.result.wasHurried;
    const std::size_t open = outcome_.knowledge.openSites().size();
    std::size_t &proved = outcome_.passes.back().proved;
    if (wasGivenUp)
      outcome_.knowledge.fallbacks.insert(
          {program_.functions[entry_].position, fixpoint::Fallback::GivenUp, rung.name});
    else
      proved = outcome_.knowledge.learn(rung.name, rung.options, std::move(finished.result));
    if (rung.options.isModular)
      return;
    // What ranges alone can't afford, no other pass in context can.
    if (wasGivenUp && !rung.options.domain && !rung.options.unrollWork)
      idlePasses_ = budgets_.idlePasses;
    else if (rung.mustPay && wasDear && 100 * proved < budgets_.leastPercentSettled * open)
      ++idlePasses_;
  }

  const fixpoint::Analyzer &analyzer_;
  const ir::Program &program_;
  const AnalysisRequest &request_;
  const ir::FunctionId entry_;
  EntryOutcome &outcome_;
  const Budgets budgets_ = budgetsAt(request_.effort, request_);
  unsigned idlePasses_ = 0;
  std::uint64_t naturalWork_ = 0;
  std::optional<fixpoint::ContractSearch> search_;
};

} // namespace

EntryOutcome escalate(const fixpoint::Analyzer &analyzer, const ir::Program &program,
                      const AnalysisRequest &request, ir::FunctionId entry,
                      const std::vector<std::vector<fixpoint::Check>> &checksByFunction,
                      const LibraryPlan *plan, unsigned threads) {
  std::vector<ir::FunctionId> functions = analyzer.functionsFrom(entry);
  std::vector<fixpoint::Check> candidates;
  for (const ir::FunctionId function : functions)
    candidates.insert(candidates.end(), checksByFunction[function].begin(),
                      checksByFunction[function].end());
  EntryOutcome outcome{Knowledge(candidates, request.checks), {}, std::move(functions)};
  Escalation escalation(analyzer, program, request, entry, outcome);
  const std::uint64_t size = analyzer.sizeOf(outcome.functions);
  std::vector<Wave> waves =
      ladderFor(program, request, size, !fixpoint::hasCallers(program, entry));
  if (plan)
    escalation.runForLibrary(std::move(waves), size, *plan, threads);
  else
    for (Wave &wave : waves)
      escalation.run(std::move(wave), threads);
  return outcome;
}

} // namespace numan::driver
