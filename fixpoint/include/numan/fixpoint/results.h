// What an analysis finds: a verdict on each check, raw invariants, and what it assumed.
#pragma once

#include "numan/constraint.h"
#include "numan/fixpoint/assumptions.h"
#include "numan/frontend/program.h"

#include <cstdint>
#include <memory>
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

/// A bound this large, or larger, says no more than the type of an int would.
inline constexpr ir::Int128 informativeLimit = 1 << 30;

/// The numbers from `lo` to `hi`.
struct Span {
  ir::Int128 lo = 0, hi = 0;
};

/// How a check may fail.
struct Failure {
  enum Kind : std::uint8_t {
    Unexplained,
    UnknownObject,
    Garbage,       ///< The pointer may be uninitialised or torn.
    Index,         ///< `offset` is the index, and `size` the number of values that it may take.
    Function,      ///< The pointer points to one.
    Overrun,       ///< `length` bytes at `offset` may leave an object of `size` bytes.
    InputOverrun,  ///< Likewise, an object of the caller's.
    MemberOverrun, ///< Likewise, a member array.
    NotAllocated,  ///< This and those below are of a pointer that is freed.
    AlreadyFreed,
    OutsideHeap,
    InsideAllocation,
  };
  Kind kind = Unexplained;
  Span offset, length, size;
  std::string sizeFormula;                ///< Over source variables, if there is one: `2*n`.
  std::optional<ir::Position> allocation; ///< Where the object comes from.
  /// The most by which an index or an access may pass its end; 0 if it can't, or that is not known.
  ir::Int128 excess = 0;
};

/// Why a check was not proved, in one context where it was not.
struct Reason {
  Facts facts; ///< On the variables that the check reads.
  Failure failure;
  std::vector<ir::SiteId> callChain; ///< Outermost call first.
  ir::FunctionId entry = ir::none;
};

/// Something that an entry's caller chooses.
struct Parameter {
  /// `Before` counts the elements of an object that lie before the pointer.
  enum Kind : std::uint8_t { Number, Product, StringLength, Length, Before };
  Kind kind = Number;
  std::string name;    ///< As in C: `v->size`, `len(a)`.
  std::string pointer; ///< Of a length.
};

/// The name, fit to stand beside an operator.
inline std::string asFactor(const std::string &name) {
  return name.starts_with('*') ? "(" + name + ")" : name;
}

/// What a caller must ensure: of each clause, one inequality.
struct Requirement {
  std::shared_ptr<const std::vector<Parameter>> parameters; ///< By dimension.
  std::vector<std::vector<Constraint>> clauses;

  /// Whether it speaks of the length of an object or a string.
  bool mentionsLength() const {
    for (const std::vector<Constraint> &clause : clauses)
      for (const Constraint &literal : clause)
        for (const LinearExpr::Term &term : literal.expr().terms())
          if ((*parameters)[term.variable].kind >= Parameter::StringLength)
            return true;
    return false;
  }
};

struct Check {
  ir::SiteId site = ir::none;
  CheckKind kind = CheckKind::Bounds;
  Status status = Status::Unreachable;
  std::string provedBy; ///< The domain that made it Safe, Unreachable or Conditional.
  std::vector<Requirement> requirements; ///< Of a Conditional check: one for each entry.
  std::optional<Reason> reason;          ///< Of a Warning or an Error.
};

struct Invariant {
  ir::PointId point = ir::none;
  Facts facts;
};

/// All that an entry function needs from its caller for its Conditional checks.
struct Contract {
  ir::FunctionId function = ir::none;
  Requirement requirement;
};

/// What holds of every object of a record type, or among some globals, except during an update.
struct TypeInvariant {
  ir::CTypeId record = ir::none;
  std::string text;               ///< Over its members: `0 <= length < len(text)`.
  ir::ObjectId global = ir::none; ///< Instead of a record: one of the globals.
  friend auto operator<=>(const TypeInvariant &, const TypeInvariant &) = default;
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
  std::vector<Assumption> assumptions;
  std::vector<Fallback> fallbacks;
  std::vector<PassStatistics> passes;
  bool wasInterrupted = false;
  std::vector<TypeInvariant> typeInvariants;
};

} // namespace numan::fixpoint
