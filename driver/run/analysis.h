// One run from the files to the findings. At every moment another thread can take a sound account
// of it, in which whatever is not finished is unproved.
#pragma once

#include "report/shard.h"
#include "run/inputs.h"

#include <mutex>

namespace numan::driver {

class Supervisor;

class Analysis {
public:
  Analysis(const Options &options, Supervisor &supervisor)
      : options_(options), supervisor_(supervisor) {}

  void run();
  /// May be called once, even while run() goes on.
  ShardFindings take();
  /// A table of where the time went.
  std::string statistics();

private:
  /// A program, and the entry points of it that fall to this shard.
  struct Job {
    std::uint32_t program;
    std::vector<ir::FunctionId> allEntries, entries; ///< Of the run, and of this shard.
    bool isForInvariants = false;
    bool isDone = false;
    std::optional<fixpoint::Results> firstAnswer; ///< At effort 0, in case time runs out.
  };

  void prepare();
  void planJobs(const std::vector<std::vector<ir::FunctionId>> &entries);
  const ir::Program &programOf(const Job &job) const {
    return (job.isForInvariants ? withPoints_ : inputs_.programs)[job.program];
  }
  Findings findingsOf(const Job &job, fixpoint::Results results) const;
  fixpoint::Results analyzeJob(const Job &job, unsigned effort);
  void analyzeProgram(Job &job);
  std::string digestOfRun(const std::vector<std::vector<ir::FunctionId>> &entries) const;
  void record(const fixpoint::PassStatistics &pass);

  const Options &options_;
  Supervisor &supervisor_;
  Inputs inputs_;
  /// Points change the code and what it costs, so invariants come from copies of the programs, and
  /// asking for them changes no verdict.
  std::vector<ir::Program> withPoints_;
  Settings settings_;

  std::mutex mutex_; ///< For all that follows. What precedes is fixed once isPrepared_ is set.
  bool isPrepared_ = false;
  std::vector<Job> jobs_;
  ShardFindings result_;
  std::vector<fixpoint::PassStatistics> passes_;
};

} // namespace numan::driver
