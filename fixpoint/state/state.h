// A set of program states: a value for each variable, the contents of each region, and optionally
// relations between their numbers. Each part holds by itself; a query intersects them. A variable
// without a value holds anything, and a region without contents does not exist. Between
// statements, an integer variable holds values of its type, and no relation speaks of a temporary,
// or of what a region of several objects holds.
#pragma once

#include "state/space.h"
#include "state/widening_schedule.h"

namespace numan::fixpoint {

/// The position of the first zero byte at or after `anchor`, as a number (Simon, King and Howe,
/// The Two Variable Per Inequality Abstract Domain, section 5). It lies past the object if there
/// is none.
struct Terminator {
  /// As an anchor: the position is that of some zero byte in the object.
  static constexpr Offset witness = -1;
  Offset anchor = 0;
  Range position;
};

struct Region {
  /// What is known of every object of the region, whatever its size, until it is written.
  enum Shape : std::uint8_t {
    Plain,
    String,      ///< Its last byte is zero.
    PointerList, ///< Only its last pointer is null.
  };

  Contents contents;
  Range size;
  std::vector<Terminator> terminators;
  /// It stands for several objects: writes are weak, and it has no dimensions...
  bool isMultiple = false;
  /// ...except for the size, if that is the same for all of them.
  bool sharesSize = false;
  /// It exists on some executions only; on the others its dimensions hold arbitrary numbers.
  bool isOptional = false;
  bool mayBeDead = false;
  /// In a modular pass: other functions may know its address.
  bool isExposed = false;
  Shape shape = Plain;

  const Terminator *terminator(Offset anchor) const;
  bool hasOneSize() const { return !isMultiple || sharesSize; }
};

/// Dimensions with value == left * right.
struct Product {
  Dim left, right, value;
  friend bool operator==(const Product &, const Product &) = default;
};

/// What a load gave, and will give again. The loads inside its spelling are remembered too.
struct Memo {
  const Spelling *load = nullptr;
  Value value;
  /// Where it may lie.
  Targets regions;
  Range offsets;
  /// A variable that has the same value, since it was assigned the expression.
  ir::VarId holder = ir::none;
  ir::ExprId held = ir::none;
  std::uint16_t writtenParts = 0; ///< Of a count of written elements: those of the next one.
};

using ClaimId = std::uint32_t;

/// Instances in the region of which a claim may be false.
struct Breach {
  static constexpr Offset anywhere = -1;

  ClaimId claim = 0;
  RegionId region = 0;
  Offset start = anywhere;
  /// If set, there is only the one that starts `distance` bytes from this pointer.
  const Spelling *anchor = nullptr;
  Offset distance = 0;
  friend bool operator==(const Breach &, const Breach &) = default;
};

/// What a function gives back, as far as its callers are likely to test it.
enum class Result : std::uint8_t { Any, Zero, Positive, Negative };
inline constexpr std::size_t resultCount = 4;

struct State {
  IntMap<Value> variables;
  IntMap<Region> regions;
  IntMap<Memo> memos; ///< By the number of the spelling.
  std::optional<Factored> relations;
  std::vector<Product> products;
  /// Hints for keeping states apart: the partition that this one started in at the head of the
  /// innermost loop, and a hash of the way that it has taken since.
  std::uint32_t origin = 0, trace = 0;
  std::vector<Breach> breaches;
  /// States with different results stay apart: on the way to a return, or else to the next branch.
  Result result = Result::Any;
  bool isReturning = false;
  bool isBottom = false;
  bool relatesBounds = false; ///< Whether pointers have their companion dimensions.

  void checkInvariant(const Space &space) const;
  static State bottom() { return {.isBottom = true}; }
};
using States = std::vector<State>;

inline std::uint32_t extendedTrace(std::uint32_t trace, std::uint32_t turn) {
  constexpr std::uint32_t hashFactor = 31;
  return trace * hashFactor + turn;
}

/// What a widening may stop at.
struct Thresholds {
  std::map<ir::VarId, std::vector<Wide>> variables;
  std::vector<Wide> memory;
  std::vector<Constraint> relations;
  bool isFinal = false;
};

void join(Space &space, State &into, const State &other);
/// Says whether `into` grew; if not, it covers `other`. Joins if there are no thresholds.
bool extend(Space &space, State &into, const State &other, const Thresholds *thresholds);
/// Likewise, and advances the schedule, which says whether the thresholds are for a widening yet.
bool extend(Space &space, State &into, const State &other, WideningSchedule &schedule,
            Thresholds thresholds = {});
inline bool covers(Space &space, State a, const State &b) { return !extend(space, a, b, nullptr); }
bool absorb(Space &space, Region &into, const Region &other, const Widening *widening = nullptr);

/// Those of the regions that the state has.
Targets existingIn(const State &state, const Targets &regions);

/// Whether the expression still has the value that it had when its loads were remembered.
bool isRemembered(const State &state, const Spelling *spelling);
/// Says whether it is new.
bool addBreach(State &state, const Breach &breach);
/// Drops the anchors that are no longer remembered, or that mention the variable.
void loseAnchors(State &state, ir::VarId variable = ir::none);
Result resultIn(const State &state, ir::VarId variable);

/// Joins the most alike until at most `count` are left for each result.
void reduceTo(Space &space, States &states, std::size_t count);
State joinAll(Space &space, States states);

} // namespace numan::fixpoint
