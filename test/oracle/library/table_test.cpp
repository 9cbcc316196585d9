// Grades every operation on every domain, and holds docs/operations.md to the grades.
// With NUMAN_UPDATE_DOCS set, it grades at length and rewrites the table instead.
#include "operation.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>

namespace numan::test {
namespace {

constexpr unsigned quickTrials = 12;
constexpr unsigned thoroughTrials = 400;
constexpr const char *gradeNames[] = {"wrong", "sound", "best", "exact"};
constexpr std::string_view tableStart = "| operation |";

std::vector<Operation> allOperations() {
  std::vector<Operation> operations = updates();
  for (Operation &query : queries())
    operations.push_back(std::move(query));
  return operations;
}

/// Makes the trials of one domain as they are needed.
class Grader {
public:
  explicit Grader(const DomainSample &sample) : source_(sample) {}

  /// The worst grade. After the quick trials, it stops once that is as low as `expected`.
  Grade grade(const Operation &operation, Grade expected) {
    Grade worst = Grade::Exact;
    for (unsigned seed = 0; seed < (worst > expected ? thoroughTrials : quickTrials); ++seed) {
      if (seed == trials_.size())
        trials_.push_back(std::make_unique<Trial>(source_, seed));
      worst = std::min(worst, operation.grade(*trials_[seed]));
      if (worst == Grade::Wrong) {
        ADD_FAILURE() << operation.name << " is wrong on " << source_.sample() << ", seed " << seed
                      << "\n"
                      << trials_[seed]->toString();
        break;
      }
    }
    return worst;
  }

private:
  SetSource source_;
  std::vector<std::unique_ptr<Trial>> trials_;
};

std::string readPage() {
  std::ostringstream text;
  text << std::ifstream(NUMAN_OPERATIONS_PAGE).rdbuf();
  return text.str();
}

/// The grade that the page gives; a missing one is taken to be the lowest.
Grade documented(const std::string &page, const std::string &rowStart, std::size_t column) {
  const std::size_t place = page.find(rowStart);
  if (place == std::string::npos)
    return Grade::Sound;
  std::istringstream cells(page.substr(place + rowStart.size()));
  std::string cell, bar;
  for (std::size_t i = 0; i <= column; ++i)
    cells >> cell >> bar;
  return cell == "exact" ? Grade::Exact : cell == "best" ? Grade::Best : Grade::Sound;
}

std::vector<std::string> columnNames() {
  std::vector<std::string> names = DomainKind::names();
  names.emplace_back("powerset(poly-nnc)");
  return names;
}

std::string gradedTable(const std::string &page) {
  const std::vector<std::string> names = columnNames();
  std::vector<std::unique_ptr<Grader>> graders;
  std::string table(tableStart), rule = "|---|";
  for (const std::string &name : names) {
    graders.push_back(std::make_unique<Grader>(DomainSample{name, false}));
    table += " `" + name + "` |";
    rule += "---|";
  }
  table += "\n" + rule + "\n";
  for (const Operation &operation : allOperations()) {
    const std::string rowStart = "| `" + operation.name + "` |";
    table += rowStart;
    for (std::size_t column = 0; column < names.size(); ++column) {
      const Grade grade = graders[column]->grade(operation, documented(page, rowStart, column));
      table += std::string(" ") + gradeNames[static_cast<int>(grade)] + " |";
    }
    table += "\n";
  }
  return table;
}

TEST(OperationTable, IsCurrent) {
  const std::string page = readPage();
  const std::size_t start = page.find(tableStart);
  ASSERT_NE(start, std::string::npos);
  if (std::getenv("NUMAN_UPDATE_DOCS")) {
    const std::string table = gradedTable("");
    std::ofstream(NUMAN_OPERATIONS_PAGE) << page.substr(0, start) << table;
  } else {
    EXPECT_EQ(page.substr(start), gradedTable(page)) << "to regenerate it, see the page";
  }
}

/// The samples that the table has no column for.
std::vector<DomainSample> otherSamples() {
  std::vector<DomainSample> samples = domainSamples();
  const std::vector<std::string> columns = columnNames();
  std::erase_if(samples, [&](const DomainSample &sample) {
    return !sample.integers && std::count(columns.begin(), columns.end(), sample.name) > 0;
  });
  return samples;
}

class Soundness : public testing::TestWithParam<DomainSample> {};

TEST_P(Soundness, NoUpdateLosesAPoint) {
  Grader grader(GetParam());
  const bool thorough = std::getenv("NUMAN_TEST_SCALE") != nullptr;
  for (const Operation &operation : updates())
    EXPECT_NE(grader.grade(operation, thorough ? Grade::Wrong : Grade::Exact), Grade::Wrong);
}

INSTANTIATE_TEST_SUITE_P(Domains, Soundness, testing::ValuesIn(otherSamples()),
                         [](const auto &info) { return info.param.label(); });

} // namespace
} // namespace numan::test
