// What an analysis finds: a verdict on each check, raw invariants, and what it assumed.
#pragma once

#include "numan/frontend/program.h"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace numan::fixpoint {

enum class CheckKind : std::uint8_t { Bounds, Assert, DivZero, Null, Lifetime, Overflow, Shift };
inline constexpr unsigned checkKindCount = 7;

/// From best to worst.
enum class Status : std::uint8_t { Unreachable, Safe, Conditional, Warning, Error };

/// `sum of coefficient * quantity` compared with `constant`. Numbers are decimal text, since they
/// may have any size.
struct Relation {
  enum Kind : std::uint8_t { LessEqual, Less, Equal };
  struct Term {
    std::uint32_t quantity = 0; ///< An index into Facts::quantities.
    std::string coefficient;
  };
  std::vector<Term> terms;
  Kind kind = LessEqual;
  std::string constant;
  std::string modulus; ///< If not empty, an Equal relation holds modulo this.
};

/// A variable, or something derived from one such as `len(p)`.
struct Quantity {
  std::string name;
  /// The range of its C type, which always holds; empty where it has no end.
  std::string typeMin, typeMax;
  bool isDerived = false;
};

/// A union of conjunctions, not simplified: relations may be redundant or restate a type.
struct Facts {
  std::vector<Quantity> quantities;
  std::vector<std::vector<Relation>> disjuncts;
};

/// Why a check was not proved, in one context where it was not.
struct Reason {
  Facts facts;                            ///< On the variables that the check reads.
  std::string detail;                     ///< `'out' points to 2*n bytes`; may be empty.
  std::optional<ir::Position> allocation; ///< Where the object that `detail` ends on comes from.
  std::vector<ir::SiteId> callChain;      ///< Outermost call first.
  ir::FunctionId entry = ir::none;
};

struct Check {
  ir::SiteId site = ir::none;
  CheckKind kind = CheckKind::Bounds;
  Status status = Status::Unreachable;
  std::string provedBy;         ///< The domain that made it Safe, Unreachable or Conditional.
  std::string requirement;      ///< Of a Conditional check: `n <= len(a)`.
  std::optional<Reason> reason; ///< Of a Warning or an Error.
};

struct Invariant {
  ir::PointId point = ir::none;
  Facts facts;
};

/// All that an entry function needs from its caller for its Conditional checks.
struct Contract {
  ir::FunctionId function = ir::none;
  std::string requirement;
};

/// One pass over the program, for --stats.
struct PassStatistics {
  std::string name;
  std::uint64_t work = 0;
  double seconds = 0;
  std::size_t proved = 0;
};

struct Results {
  /// Every check of every kind, switched on or not, sorted by site and kind.
  std::vector<Check> checks;
  std::vector<Invariant> invariants;
  std::vector<Contract> contracts;
  std::vector<ir::Assumption> assumptions;
  /// Where a budget ran out and a coarser result was used.
  std::vector<ir::Assumption> fallbacks;
  std::vector<PassStatistics> passes;
  bool wasInterrupted = false;
};

} // namespace numan::fixpoint
