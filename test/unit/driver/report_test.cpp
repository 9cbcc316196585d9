// Reports of constructed results: merging, what is switched off, directives and shards.
#include "output/line_hash.h"
#include "output/output.h"
#include "report/baseline.h"
#include "report/collect.h"
#include "report/shard.h"
#include "support/errors.h"

#include <gtest/gtest.h>

#include <random>
#include <utility>

namespace numan::driver {
namespace {

using enum CheckKind;
using enum Status;

constexpr Settings defaults{.checks = 0b111};

/// A program with a site at each `a[i]` of the text.
ir::Program programOf(const std::string &text) {
  ir::Program program{.files = {{"a.c", text}}, .functions = {{.name = "f"}}};
  ir::Position position{0, 1, 1};
  for (std::size_t at = 0; at < text.size(); ++at, ++position.column) {
    if (text.compare(at, 4, "a[i]") == 0)
      program.sites.push_back({ir::Site::Access, position, 4, 0, "a[i]"});
    if (text[at] == '\n')
      position = {0, position.line + 1, 0};
  }
  return program;
}

Findings findingsOf(const ir::Program &program, std::vector<fixpoint::Check> checks) {
  Findings findings{.settings = defaults};
  merge(findings, collect(program, 0, {.checks = std::move(checks)}, defaults));
  return findings;
}

/// A report in which every access has that status.
Report reportOf(const std::string &text, Status status = Warning) {
  const ir::Program program = programOf(text);
  std::vector<fixpoint::Check> checks;
  for (ir::SiteId site = 0; site < program.sites.size(); ++site)
    checks.push_back({site, Bounds, status});
  return makeReport(findingsOf(program, checks));
}

std::vector<std::uint32_t> failingLines(const Report &report) {
  std::vector<std::uint32_t> lines;
  for (const Verdict &check : report.checks)
    if (report.failsRun(check))
      lines.push_back(check.place.line);
  return lines;
}

const Variable count(0), other(1), lengthOfA(2);

fixpoint::Requirement requirementOf(std::vector<std::vector<Constraint>> clauses) {
  using Parameters = std::vector<fixpoint::Parameter>;
  Parameters all{{.name = "n"}, {.name = "m"}, {fixpoint::Parameter::Length, "len(a)", "a"}};
  return {std::make_shared<Parameters>(std::move(all)), std::move(clauses)};
}

TEST(Report, GivesTheReasonInSourceTerms) {
  const fixpoint::Facts facts{{{"i"}}, {{{{{0, "1"}}, fixpoint::Relation::LessEqual, "8"}}}};
  const fixpoint::Reason reason{
      facts, {fixpoint::Failure::Overrun, {0, 32}, {4, 4}, {32, 32}, "", ir::Position{0, 1, 5}}};
  const ir::Program program = programOf("int a[8];\n\t/*é\033*/ a[i] = 0;\n");
  EXPECT_EQ(writeText(makeReport(findingsOf(program, {{0, Bounds, Warning, "", {}, reason}})), {}),
            "a.c:2:10: warning: 'a[i]' may be out of bounds [bounds]\n"
            "    2 |         /*é<U+001B>*/ a[i] = 0;\n"
            "      |                       ^~~~\n"
            "note: could not show that the access stays within its object: here i <= 8, and the "
            "pointer points to 32 bytes, allocated at a.c:1\n"
            "1 check: 1 warning\n");
}

TEST(Report, CountsWhatAStopLeftUnvisited) {
  const ir::Program program = programOf("a[i] a[i]");
  const Report report = makeReport(collect(program, 0, unprovedResults(program), defaults));
  EXPECT_TRUE(report.fails());
  const std::string text = writeText(report, {});
  EXPECT_EQ(text.find("warning: "), text.npos);
  EXPECT_TRUE(text.ends_with("2 checks: 2 warnings (2 not analysed before the stop)\n"));
}

TEST(Report, SarifDropsTheLowestRanks) {
  Report report = reportOf("a[i];\na[i];\na[i];\n");
  report.checks[2].origin.urgency = Origin::nearMiss;
  const std::string log = writeSarif(report, {.maxResults = 2});
  EXPECT_NE(log.find("\"startLine\": 3"), log.npos);
  EXPECT_EQ(log.find("\"startLine\": 2"), log.npos);
  EXPECT_NE(log.find("1 result of the lowest ranks left out"), log.npos);
}

TEST(Report, LineHashesIgnoreSpaces) {
  EXPECT_EQ(lineHashes(""), std::vector<std::string>{"c129715d7a2bc9a3:1"});
  EXPECT_EQ(lineHashes("\n a = b;\n")[1], lineHashes("a=\tb;\n")[0]);
}

TEST(Report, MergesTheChecksOfOnePlace) {
  ir::Program program = programOf("a[i]");
  program.sites.resize(3, program.sites.front());
  const auto merged = [&](Status last) {
    return makeReport(
               findingsOf(program, {{0,
                                     Bounds,
                                     Conditional,
                                     "",
                                     {requirementOf({{count >= 1}, {other <= 1, other >= 3}})}},
                                    {1,
                                     Bounds,
                                     Conditional,
                                     "",
                                     {requirementOf({{count >= 1}, {other + 1 <= lengthOfA}})}},
                                    {2, Bounds, last}}))
        .checks;
  };
  ASSERT_EQ(merged(Safe).size(), 1U);
  EXPECT_EQ(merged(Safe)[0].message,
            "'a[i]' is in bounds if m < len(a) && (m <= 1 || m >= 3) && n > 0");
  EXPECT_EQ(merged(Warning)[0].status, Warning);
  EXPECT_TRUE(merged(Warning)[0].requirements.empty());
}

TEST(Report, CountsWhatIsSwitchedOffButShowsItsErrors) {
  const Report report = makeReport(findingsOf(
      programOf("a[i] a[i]"), {{0, Null, Warning}, {0, Lifetime, Safe}, {1, Null, Error}}));
  ASSERT_EQ(report.checks.size(), 1U);
  EXPECT_TRUE(report.fails());
  ASSERT_EQ(report.assumptions.size(), 1U);
  EXPECT_TRUE(report.assumptions[0].message.starts_with("1 check that is switched off"));
}

TEST(Report, SuppressesByCommentsOnly) {
  const Report report = reportOf("a[i]; // numan: ignore[bounds] checked by the caller\n"
                                 "/* numan: ignore[null, bounds] */\n"
                                 "\n"
                                 "a[i];\n"
                                 "a[i]; s = \"\\\" // numan: ignore[bounds]\";\n"
                                 "a[i]; c = '\"'; // numan: ignore[div-zero]\n"
                                 "a[i]; // numan: ignore[bonds]\n");
  EXPECT_EQ(failingLines(report), (std::vector<std::uint32_t>{5, 6, 7}));
  EXPECT_EQ(report.checks[0].suppression, "checked by the caller");
  ASSERT_EQ(report.unusedSuppressions.size(), 2U);
  EXPECT_EQ(report.unusedSuppressions[0].place, (Place{"a.c", 6, 19}));
}

TEST(Report, BaselineSurvivesMovesAndEdits) {
  const auto known = readBaseline(writeJsonReport(reportOf("x = a[i];\ny = a[i];\n")), "old");
  const auto newLines = [&](const std::string &text, Status status = Warning) {
    Report report = reportOf(text, status);
    applyBaseline(report, known);
    return failingLines(report);
  };
  EXPECT_TRUE(newLines("\n\n  y =  a[i]; // moved\nx = 1 + a[i];\n").empty());
  EXPECT_EQ(newLines("z = a[i];\nx = a[i];\ny = a[i];\n"), std::vector<std::uint32_t>{1});
  EXPECT_EQ(newLines("x = a[i];\n", Error), std::vector<std::uint32_t>{1});
}

TEST(Report, RefusesWhatIsNoBaseline) {
  for (const std::string &text :
       {std::string(), std::string("[]"), std::string(100000, '['),
        std::string(R"({"version": 2, "checks": []})"),
        std::string(R"({"version": 1, "checks": [1]})"),
        std::string(R"({"version": 1, "checks": [{"status": "error"}]})")})
    EXPECT_THROW(readBaseline(text, "old"), UserError) << text.substr(0, 50);
}

TEST(Report, VerifiesExpectations) {
  const Verification result = verify(reportOf("a[i] + a[i]; // expected-warning 2 {{[bounds]}}\n"
                                              "// expected-warning@+1, an unexpected-error\n"
                                              "a[i];\n"
                                              "a[i]; // expected-safe\n"));
  EXPECT_EQ(result.expectations, 3U);
  ASSERT_EQ(result.mismatches.size(), 2U);
  EXPECT_EQ(result.mismatches[0].message, "'safe' expected but not seen");
  EXPECT_THROW(verify(reportOf("// expected-warn {{x}}")), UserError);
  EXPECT_THROW(verify(reportOf("// expected-error@-1")), UserError);
}

TEST(Report, AnnotationsStayComments) {
  Report report = reportOf("/* one\n two */ a[i];\nend\n");
  report.checks[0].message = "x */ y";
  EXPECT_EQ(writeAnnotated(report), "/* one\n two */ a[i];\n/* warning: x * / y [bounds] */\nend\n"
                                    "/* 1 check: 1 warning */\n");
}

TEST(Report, MergedShardsEqualTheWhole) {
  ir::Program program = programOf("a[i] a[i]\na[i]");
  program.files[0].path = "caf\xE9.c";
  program.sites.push_back(program.sites.front());
  for (unsigned seed = 0; seed < 100; ++seed) {
    std::mt19937 random(seed);
    std::vector<fixpoint::Check> all;
    Findings merged{.settings = defaults};
    for (unsigned index = 1; index <= 3; ++index) {
      std::vector<fixpoint::Check> own;
      const auto limit = static_cast<int>(random() % 4);
      const std::string tag = std::to_string(limit);
      for (ir::SiteId site = 0; site < program.sites.size(); ++site)
        own.push_back({site,
                       Bounds,
                       static_cast<Status>(random() % 4),
                       "domain" + tag,
                       {requirementOf({{count >= limit}})},
                       fixpoint::Reason{.failure = {fixpoint::Failure::Index, {limit, limit}}}});
      all.insert(all.end(), own.begin(), own.end());
      const std::string shard = encodeShard({{index, 3}, "run", findingsOf(program, own)});
      merge(merged, decodeShard(writeJsonReport({}, shard), "shard").findings);
    }
    ASSERT_EQ(writeJsonReport(makeReport(merged)),
              writeJsonReport(makeReport(findingsOf(program, all))));
  }
}

TEST(Report, ShardsShareEveryEntryOnce) {
  for (std::size_t total = 0; total < 12; ++total) {
    for (unsigned count = 1; count < 7; ++count) {
      std::size_t next = 0;
      for (unsigned index = 1; index <= count; ++index) {
        const auto [first, end] = shareOf({index, count}, total);
        EXPECT_EQ(first, std::exchange(next, end));
        EXPECT_LE(end - first, (total + count - 1) / count);
      }
      EXPECT_EQ(next, total);
    }
  }
}

} // namespace
} // namespace numan::driver
