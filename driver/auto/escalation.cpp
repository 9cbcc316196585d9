#include "auto/escalation.h"

#include "auto/ladder.h"
#include "auto/parallel.h"

#include <chrono>
#include <mutex>

namespace numan::driver {
namespace {

class Escalation {
public:
  Escalation(const fixpoint::Analyzer &analyzer, const ir::Program &program,
             const AnalysisRequest &request, ir::FunctionId entry, EntryOutcome &outcome)
      : analyzer_(analyzer), program_(program), request_(request), entry_(entry),
        outcome_(outcome) {}

  /// Results are taken in the wave's order, and dropped once nothing is open, so that threads
  /// change only how soon they come.
  void run(Wave wave, unsigned threads) {
    const std::vector<ir::SiteId> open = outcome_.knowledge.openSites();
    std::erase_if(wave, [&](const Rung &rung) {
      return (rung.needsMoreUnrolling && !outcome_.knowledge.mayUnrollMore) || !isNeeded(rung);
    });
    std::vector<std::optional<Finished>> finished(wave.size());
    std::vector<std::atomic<bool>> isCancelled(wave.size());
    std::size_t taken = 0;
    std::mutex mutex;
    runJobs(wave.size(), threads, [&](std::size_t index) {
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

private:
  struct Finished {
    fixpoint::PassResult result;
    double seconds = 0;
  };

  bool isNeeded(const Rung &rung) const {
    return !outcome_.wasInterrupted && (outcome_.passes.empty() || rung.options.wantsInvariants ||
                                        !outcome_.knowledge.openSites().empty());
  }

  Finished runPass(const Rung &rung) const {
    if (request_.progress)
      request_.progress(program_.functions[entry_].name + ": " + rung.name);
    const auto start = std::chrono::steady_clock::now();
    fixpoint::PassResult result = analyzer_.run(entry_, rung.options);
    return {std::move(result),
            std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()};
  }

  void take(const Rung &rung, Finished finished) {
    if (finished.result.wasInterrupted) {
      outcome_.wasInterrupted = true;
      return;
    }
    outcome_.passes.push_back({rung.name, finished.result.work, finished.seconds});
    outcome_.passes.back().proved =
        outcome_.knowledge.learn(rung.name, rung.options, std::move(finished.result));
  }

  const fixpoint::Analyzer &analyzer_;
  const ir::Program &program_;
  const AnalysisRequest &request_;
  const ir::FunctionId entry_;
  EntryOutcome &outcome_;
};

} // namespace

EntryOutcome escalate(const fixpoint::Analyzer &analyzer, const ir::Program &program,
                      const AnalysisRequest &request, ir::FunctionId entry,
                      const std::vector<std::vector<fixpoint::Check>> &checksByFunction,
                      unsigned threads) {
  std::vector<ir::FunctionId> functions = analyzer.functionsFrom(entry);
  std::vector<fixpoint::Check> candidates;
  for (const ir::FunctionId function : functions)
    candidates.insert(candidates.end(), checksByFunction[function].begin(),
                      checksByFunction[function].end());
  EntryOutcome outcome{Knowledge(candidates, request.checks), {}, std::move(functions)};
  Escalation escalation(analyzer, program, request, entry, outcome);
  for (Wave &wave : ladderFor(program, request, analyzer.sizeOf(outcome.functions)))
    escalation.run(std::move(wave), threads);
  return outcome;
}

} // namespace numan::driver
