// Loads the programs, takes this shard's entry points, and analyses one program after the other.
#include "run/analysis.h"

#include "cli/help.h"
#include "numan/frontend/load.h"
#include "report/collect.h"
#include "report/graphs.h"
#include "run/entries.h"
#include "run/supervisor.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <utility>

namespace numan::driver {
namespace {

std::ptrdiff_t countAlarms(const fixpoint::Results &results) {
  return std::ranges::count_if(results.checks, [](const fixpoint::Check &check) {
    return check.status >= fixpoint::Status::Warning;
  });
}

} // namespace

void Analysis::run() {
  supervisor_.setProgress("compiling");
  prepare();
  // With a time limit, every entry gets a first answer before any gets a better one.
  const bool hasSeveralEntries =
      inputs_.programs.size() > 1 || (!jobs_.empty() && jobs_.front().entries.size() > 1);
  if (options_.timeout && hasSeveralEntries && options_.analysis.effort > 0 &&
      options_.analysis.domain == "auto")
    for (Job &job : jobs_)
      if (!supervisor_.stop() && !job.isForInvariants) {
        fixpoint::Results results = analyzeJob(job, 0);
        const std::lock_guard lock(mutex_);
        job.firstAnswer = std::move(results);
      }
  for (Job &job : jobs_)
    if (!supervisor_.stop())
      analyzeProgram(job);
}

void Analysis::prepare() {
  const auto start = std::chrono::steady_clock::now();
  inputs_ = loadInputs(options_, InvariantPoints::None);
  if (options_.invariants != InvariantPoints::None && !inputs_.programs.front().isAutomaton)
    withPoints_ = loadInputs(options_, options_.invariants).programs;
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  const auto [entries, uncalled] = findEntries(inputs_.programs, options_);
  settings_ = {.checks = static_cast<std::uint32_t>(options_.analysis.checks.to_ulong()),
               .integers = !options_.analysis.rationals,
               .listsInvariants = options_.invariants != InvariantPoints::None ||
                                  inputs_.programs.front().isAutomaton,
               .strict = options_.strict};

  Findings findings{
      .settings = settings_, .notAnalyzed = inputs_.notAnalyzed, .uncalled = uncalled};
  // The first shard brings the graphs, in case the merged report is to be a page.
  const bool needsGraphs =
      options_.shard ? options_.shard->index == 1 : options_.format == Format::Html;
  for (std::uint32_t i = 0; i < inputs_.programs.size(); ++i) {
    Findings own = collect(inputs_.programs[i], i, {}, settings_);
    if (needsGraphs)
      own.graphs = drawGraphs((withPoints_.empty() ? inputs_.programs : withPoints_)[i]);
    merge(findings, std::move(own));
  }
  std::string run = options_.shard ? digestOfRun(entries) : "";

  const std::lock_guard lock(mutex_);
  result_ = {options_.shard.value_or(Shard()), std::move(run), std::move(findings)};
  planJobs(entries);
  record({.name = "compile", .seconds = seconds.count()});
  isPrepared_ = true;
}

void Analysis::planJobs(const std::vector<std::vector<ir::FunctionId>> &entries) {
  std::vector<std::pair<std::uint32_t, ir::FunctionId>> all;
  for (std::uint32_t program = 0; program < entries.size(); ++program)
    for (const ir::FunctionId entry : entries[program])
      all.emplace_back(program, entry);
  for (auto [i, end] = shareOf(result_.shard, all.size()); i < end; ++i) {
    if (jobs_.empty() || jobs_.back().program != all[i].first)
      jobs_.push_back({all[i].first, entries[all[i].first]});
    jobs_.back().entries.push_back(all[i].second);
  }
  for (std::size_t i = 0, count = jobs_.size(); i < count && !withPoints_.empty(); ++i)
    jobs_.emplace_back(Job(jobs_[i])).isForInvariants = true;
  if (all.empty())
    result_.findings.assumptions.insert(
        {{}, "there is no main and no exported function: nothing is assumed to run; see --entry"});
}

Findings Analysis::findingsOf(const Job &job, fixpoint::Results results) const {
  if (job.isForInvariants) {
    results.checks.clear();
    results.contracts.clear();
  }
  return collect(programOf(job), job.program, std::move(results), settings_);
}

fixpoint::Results Analysis::analyzeJob(const Job &job, unsigned effort) {
  const ir::Program &program = programOf(job);
  const std::size_t count = inputs_.programs.size();
  const std::string which =
      count > 1 ? fmt::format("program {} of {}, ", job.program + 1, count) : "";
  AnalysisRequest request = options_.analysis;
  request.effort = effort;
  request.entries = job.entries;
  request.allEntries = job.allEntries;
  if (job.isForInvariants)
    request.checks.reset();
  request.stop = &supervisor_.stop();
  request.progress = [&](const std::string &text) { supervisor_.setProgress(which + text); };
  request.progress("analysing");
  return analyze(program, request);
}

void Analysis::analyzeProgram(Job &job) {
  fixpoint::Results results = analyzeJob(job, options_.analysis.effort);
  const std::vector<fixpoint::PassStatistics> passes = std::move(results.passes);
  if (results.wasInterrupted && job.firstAnswer &&
      countAlarms(*job.firstAnswer) < countAlarms(results)) {
    results = *job.firstAnswer;
    results.wasInterrupted = true;
  }
  Findings findings = findingsOf(job, std::move(results));

  const std::lock_guard lock(mutex_);
  merge(result_.findings, std::move(findings));
  for (const fixpoint::PassStatistics &pass : passes)
    record(pass);
  job.isDone = true;
}

ShardFindings Analysis::take() {
  const std::lock_guard lock(mutex_);
  if (!isPrepared_) {
    Findings nothing{.wasInterrupted = true};
    for (const std::string &file :
         options_.files.empty() ? std::vector{options_.project} : options_.files)
      nothing.notAnalyzed.insert({{file}, "the run was stopped while compiling"});
    return {options_.shard.value_or(Shard()), "", std::move(nothing)};
  }
  for (const Job &job : jobs_)
    if (!job.isDone) {
      fixpoint::Results results =
          job.firstAnswer ? *job.firstAnswer : unprovedResults(programOf(job));
      results.wasInterrupted = true;
      merge(result_.findings, findingsOf(job, std::move(results)));
    }
  return std::exchange(result_, {});
}

std::string Analysis::digestOfRun(const std::vector<std::vector<ir::FunctionId>> &entries) const {
  const AnalysisRequest &analysis = options_.analysis;
  const auto orDefault = [](auto value) { return value ? std::to_string(*value) : "default"; };
  std::string text = fmt::format(
      "{} {} {} {} {} {} {} {} {} {} {} {}", version(), analysis.domain, analysis.widening,
      orDefault(analysis.wideningDelay), orDefault(analysis.narrowingDelay),
      orDefault(analysis.favorAxes), analysis.thresholds, analysis.effort, settings_.checks,
      settings_.integers, settings_.strict, static_cast<int>(options_.invariants));
  for (std::size_t i = 0; i < entries.size(); ++i) {
    text += '\n' + digest(frontend::printText(inputs_.programs[i]));
    for (const ir::SourceFile &file : inputs_.programs[i].files)
      if (!file.isSystemHeader)
        text += digest(file.path) + digest(file.text);
    for (const ir::FunctionId entry : entries[i])
      text += fmt::format(" {}", entry);
  }
  return digest(text);
}

void Analysis::record(const fixpoint::PassStatistics &pass) {
  const auto same = std::ranges::find(passes_, pass.name, &fixpoint::PassStatistics::name);
  if (same == passes_.end())
    return passes_.push_back(pass);
  same->work += pass.work;
  same->seconds += pass.seconds;
  same->proved += pass.proved;
}

std::string Analysis::statistics() {
  const std::lock_guard lock(mutex_);
  std::string table =
      fmt::format("{:<32} {:>9} {:>14} {:>8}\n", "pass", "seconds", "work", "proved");
  for (const fixpoint::PassStatistics &pass : passes_)
    table += fmt::format("{:<32} {:>9.3f} {:>14} {:>8}\n", printable(pass.name), pass.seconds,
                         pass.work, pass.proved);
  return table;
}

} // namespace numan::driver
