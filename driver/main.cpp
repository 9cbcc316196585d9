// The numan command.
#include "cli/help.h"
#include "cli/options.h"
#include "numan/frontend/load.h"
#include "output/output.h"
#include "report/baseline.h"
#include "report/causes.h"
#include "report/exclusions.h"
#include "run/analysis.h"
#include "run/supervisor.h"
#include "support/errors.h"
#include "support/files.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <new>
#include <unistd.h>

namespace numan::driver {
namespace {

struct Outcome {
  std::string text;
  bool fails = false;
};

bool usesColor(const Options &options) {
  if (options.color != Color::Auto)
    return options.color == Color::Always;
  const char *optOut = std::getenv("NO_COLOR");
  return options.output.empty() && isTerminal(STDOUT_FILENO) && !(optOut && *optOut);
}

std::string render(const Report &report, const Options &options, std::string_view shard) {
  switch (*options.format) {
  case Format::Json:
    return writeJsonReport(report, shard);
  case Format::Sarif:
    return writeSarif(report, {.dropsSuppressed = options.dropSuppressed});
  case Format::Html:
    return writeHtml(report);
  case Format::Text:
    break;
  }
  if (options.annotate)
    return writeAnnotated(report);
  // A listing of every statement's invariant has every verdict too.
  const bool showSafe =
      options.showSafe ||
      std::ranges::count(report.invariants, ir::Point::Statement, &Invariant::kind) != 0;
  return writeText(
      report, {usesColor(options), showSafe, options.contracts, options.causes, options.quiet});
}

Outcome conclude(ShardFindings found, const Options &options,
                 const std::optional<std::vector<KnownAlarm>> &baseline,
                 const std::atomic<bool> &hurry) {
  const std::string shard = options.shard ? encodeShard(found) : "";
  found.findings.settings.strict |= options.strict;
  Report report = makeReport(std::move(found.findings), &hurry);
  if (options.shard && options.shard->count > 1) {
    report.unusedSuppressions.clear(); // Another shard may use them.
    report.assumptions.push_back(
        {{},
         fmt::format("this is shard {}/{}: the other entry points are assumed not to run",
                     options.shard->index, options.shard->count)});
  }
  excludeFiles(report, options.excluded);
  if (baseline)
    applyBaseline(report, *baseline);
  findCauses(report);
  if (!options.verify)
    return {render(report, options, shard), report.fails()};
  const Verification verification = verify(report);
  return {writeVerification(report, verification, usesColor(options)),
          !verification.mismatches.empty() || report.wasInterrupted};
}

std::string printPrograms(const Options &options) {
  std::string text;
  for (const ir::Program &program : loadInputs(options, options.invariants).programs)
    text += options.action == Action::EmitCfgDot ? frontend::printDot(program)
                                                 : frontend::printText(program);
  return printable(text, "\n");
}

int fail(ExitStatus status, std::string_view message) {
  const std::string text =
      fmt::format("numan: {}error: {}\n", status == exitInternalError ? "internal " : "",
                  printable(trim(message), "\n\t"));
  std::fputs(text.c_str(), stderr);
  return status;
}

template <class Body> int catchingErrors(Body body) {
  try {
    return body();
  } catch (const UserError &error) {
    return fail(exitBadInput, error.what());
  } catch (const frontend::SeveralMains &error) {
    return fail(exitBadInput, fmt::format("{}\nName the files of one program, or give a "
                                          "compilation database with -p to analyse them all.",
                                          trim(error.what())));
  } catch (const frontend::InputError &error) {
    return fail(exitBadInput, error.what());
  } catch (const std::bad_alloc &) {
    return fail(exitInternalError, "out of memory");
  } catch (const std::exception &error) {
    return fail(exitInternalError, error.what());
  }
}

int emitCfg(const Options &options, Supervisor &supervisor) {
  std::string text;
  if (!supervisor.runOrAbandon([&] { text = printPrograms(options); }))
    std::_Exit(fail(exitBadInput, "stopped while compiling"));
  writeOutput(options.output, text);
  return exitClean;
}

int analyzeAndReport(const Options &options, Supervisor &supervisor) {
  std::optional<std::vector<KnownAlarm>> baseline;
  if (!options.baseline.empty())
    baseline = readBaseline(readFile(options.baseline), options.baseline);
  const bool isMerge = options.action == Action::Merge;
  Analysis analysis(options, supervisor);
  const bool isAbandoned = !isMerge && !supervisor.runOrAbandon([&] { analysis.run(); });

  const int status = catchingErrors([&] {
    Outcome outcome;
    supervisor.setProgress("writing the report");
    supervisor.run([&] {
      outcome = conclude(isMerge ? ShardFindings{.findings = mergeShards(options.files)}
                                 : analysis.take(),
                         options, baseline, supervisor.stop());
    });
    writeOutput(options.output, outcome.text);
    if (options.stats)
      std::fputs(analysis.statistics().c_str(), stderr);
    return outcome.fails ? exitAlarms : exitClean;
  });
  if (isAbandoned)
    std::_Exit(status);
  return status;
}

int perform(const Options &options) {
  if (options.action == Action::Help) {
    writeOutput("", helpText());
  } else if (options.action == Action::Version) {
    writeOutput("", fmt::format("numan {}\n", version()));
  } else if (options.action == Action::Completions) {
    writeOutput(options.output, completionScript(options.shell));
  } else {
    checkOutputPath(options.output, options.files);
    for (const std::string &warning : options.warnings)
      std::fputs(("numan: warning: " + printable(warning) + '\n').c_str(), stderr);
    Supervisor supervisor(options.timeout);
    const bool stopsAtCfg =
        options.action == Action::EmitCfgText || options.action == Action::EmitCfgDot;
    return stopsAtCfg ? emitCfg(options, supervisor) : analyzeAndReport(options, supervisor);
  }
  return exitClean;
}

} // namespace
} // namespace numan::driver

int main(int argc, char **argv) {
  using namespace numan::driver;
  reportCrashes();
  return catchingErrors([&] { return perform(readOptions({argv + 1, argv + argc})); });
}
