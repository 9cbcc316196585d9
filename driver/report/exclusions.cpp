#include "report/exclusions.h"

#include "support/files.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <fnmatch.h>

namespace numan::driver {
namespace {

bool matchesPath(std::string_view pattern, const std::string &path) {
  consume(pattern, "./");
  if (pattern.ends_with('/'))
    pattern.remove_suffix(1);
  const std::string whole(pattern);
  return std::ranges::any_of(std::array{whole, "*/" + whole}, [&](const std::string &each) {
    return fnmatch(each.c_str(), path.c_str(), FNM_LEADING_DIR) == 0;
  });
}

} // namespace

void excludeFiles(Report &report, const std::vector<std::string> &patterns) {
  if (patterns.empty())
    return;
  std::map<std::string, bool> known;
  const auto isExcluded = [&](const auto &item) {
    const std::string &file = item.place.file;
    const auto [entry, isNew] = known.try_emplace(file);
    // Only a pattern that is absolute sees the folders above the working directory.
    if (isNew && !file.empty())
      entry->second = std::ranges::any_of(patterns, [&](const std::string &pattern) {
        return matchesPath(pattern,
                           pattern.starts_with('/')
                               ? std::filesystem::absolute(file).lexically_normal().string()
                               : relativePath(file));
      });
    return entry->second;
  };
  const std::size_t alarms = std::ranges::count_if(
      report.checks, [&](const Check &c) { return report.isAlarm(c) && isExcluded(c); });
  std::erase_if(report.checks, isExcluded);
  std::erase_if(report.invariants, isExcluded);
  std::erase_if(report.contracts, isExcluded);
  std::erase_if(report.typeInvariants, isExcluded);
  std::erase_if(report.fallbacks, isExcluded);
  std::erase_if(report.uncalled, isExcluded);
  std::erase_if(report.unusedSuppressions, isExcluded);
  if (alarms != 0)
    report.assumptions.push_back(
        {{}, fmt::format("the excluded files have {}: assumed to pass", counted(alarms, "alarm"))});
}

} // namespace numan::driver
