// `// numan: ignore[bounds] reason` comments, and those with `ignore-function` or `ignore-file`.
#pragma once

#include "report/findings.h"

namespace numan::driver {

struct Report;

struct Suppression {
  enum Scope : std::uint8_t { Statement, Function, File };
  std::uint32_t line = 0, column = 0;
  std::uint32_t targetLine = 0; ///< The line of code that it is about; 0 if there is none.
  Scope scope = Statement;
  std::vector<CheckKind> kinds;
  std::string reason;
  std::string fault; ///< Why it cannot be read; it then has no kinds.
};

std::vector<Suppression> findSuppressions(std::string_view source);

/// Marks the checks that are suppressed, and lists the comments that suppress nothing.
void applySuppressions(Report &report);

} // namespace numan::driver
