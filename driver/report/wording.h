// The names of kinds and statuses, and the sentence for each verdict.
#pragma once

#include "report/findings.h"

#include <optional>

namespace numan::driver {

struct KindWording {
  std::string_view name;
  /// What stands for the expression when the source text is not known, and what goes before it.
  std::string_view noun, prefix;
  std::string_view holds, mayFail, fails;
  std::string_view title, help;
};

const KindWording &wordingOf(CheckKind kind);
std::string_view nameOf(CheckKind kind);
std::string_view nameOf(Status status);
std::string_view nameOf(ir::Point::Kind kind);
std::optional<CheckKind> kindNamed(std::string_view name);
std::optional<Status> statusNamed(std::string_view name);

/// In the order of a summary.
inline constexpr Status allStatuses[] = {Status::Safe, Status::Warning, Status::Error,
                                         Status::Unreachable, Status::Conditional};

/// `'out[j]' may be out of bounds`.
std::string messageOf(const Check &check);
/// `file:line:column`, without the parts that are not known.
std::string toString(const Place &place);

} // namespace numan::driver
