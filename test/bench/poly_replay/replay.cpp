// Replays each recorded operation over the rationals, here and in PPL. On both sides the operands
// start minimal in both descriptions, arguments are converted beforehand, and an update is timed
// until its result is minimal again. Copying the first operand is timed only as its own action,
// though our side, which shares until it writes, pays for the copy inside every update.
#include "replay.h"

#include "rival.h"

#include <fmt/core.h>

#include <cmath>

namespace numan::test {
namespace {

constexpr int rounds = 5;

bool isUpdate(Action action) { return action > Action::Copy && action <= Action::Widen; }

struct Ours {
  const Operation *operation;
  DomainPtr value, other, result;
  Interval bounds;
  bool answer = false;
  std::vector<Constraint> constraints;

  void run(Action action) {
    const Operation &given = *operation;
    switch (action) {
    case Action::Copy:
      result = value->clone();
      return;
    case Action::Includes:
      answer = value->includes(*other);
      return;
    case Action::Entails:
      answer = value->entails(given.constraint);
      return;
    case Action::Bounds:
      bounds = value->bounds(given.expr);
      return;
    case Action::Range:
      bounds = value->range(given.variable);
      return;
    case Action::Read:
      constraints = value->constraints();
      return;
    default:
      update(action, given);
      // With these options generators never stay pending, so this leaves the value minimal.
      answer = result->isEmpty();
    }
  }

  void update(Action action, const Operation &given) const {
    switch (action) {
    case Action::Guard:
      return result->assume(given.constraint);
    case Action::Assign:
      return result->assign(given.variable, given.expr, given.denominator);
    case Action::Forget:
      return result->forget(given.variable);
    case Action::Remap:
      return result->remap(given.target, given.variable);
    case Action::Concatenate:
      return result->concatenate(*other);
    case Action::Join:
      return result->join(*other);
    case Action::Meet:
      return result->meet(*other);
    default:
      return result->widenBy(*other, "h79");
    }
  }
};

struct Theirs {
  const Operation *operation;
  ppl::C_Polyhedron value, other;
  ppl::Constraint constraint;
  ppl::Linear_Expression expr;
  mpz_class denominator;
  std::optional<ppl::C_Polyhedron> result;
  PplBounds bounds;
  bool answer = false;
  std::optional<ppl::Constraint_System> constraints;

  void run(Action action) {
    switch (action) {
    case Action::Copy:
      result.emplace(value);
      return;
    case Action::Includes:
      answer = value.contains(other);
      return;
    case Action::Entails:
      answer = value.relation_with(constraint).implies(ppl::Poly_Con_Relation::is_included());
      return;
    case Action::Bounds:
    case Action::Range:
      return bounds.measure(value, expr);
    case Action::Read:
      constraints.emplace(value.minimized_constraints());
      return;
    default:
      update(action, *operation);
      result->minimized_constraints();
      answer = result->is_empty();
    }
  }

  void update(Action action, const Operation &given) {
    switch (action) {
    case Action::Guard:
      return result->add_constraint(constraint);
    case Action::Assign:
      return result->affine_image(ppl::Variable(given.variable), expr, denominator);
    case Action::Forget:
      return result->unconstrain(ppl::Variable(given.variable));
    case Action::Remap:
      return remapPpl(*result, given.target, given.variable);
    case Action::Concatenate:
      return result->concatenate_assign(other);
    case Action::Join:
      return result->poly_hull_assign(other);
    case Action::Meet:
      return result->intersection_assign(other);
    default:
      return result->H79_widening_assign(value);
    }
  }
};

ppl::C_Polyhedron minimalInPpl(const Domain *value) {
  if (value == nullptr)
    return ppl::C_Polyhedron();
  ppl::C_Polyhedron result(value->dimension());
  result.add_constraints(toPpl(value->constraints()));
  result.minimized_generators();
  result.minimized_constraints();
  return result;
}

bool agree(Action action, const Ours &ours, const Theirs &theirs) {
  if (action == Action::Bounds || action == Action::Range)
    return ours.bounds ==
           (theirs.value.is_empty() ? Interval::empty() : theirs.bounds.toInterval());
  if (action == Action::Read)
    return std::ssize(ours.constraints) ==
           std::distance(theirs.constraints->begin(), theirs.constraints->end());
  return ours.answer == theirs.answer &&
         (!ours.result || minimalInPpl(ours.result.get()) == *theirs.result);
}

class Replay {
public:
  /// Leaves out the operations that are past the budget, since PPL would have no result to match.
  Replay(Action action, const std::vector<Operation> &sample) : action_(action) {
    DomainOptions options;
    options.overBudget = OverBudget::Coarsen;
    options.workBudget = 20'000'000;
    options.meter = std::make_shared<WorkMeter>();
    const SetupPtr setup = makeSetup(DomainKind::parse("poly"), options);
    theirs_.reserve(sample.size());
    for (const Operation &operation : sample) {
      const std::uint64_t coarsenings = options.meter->coarsenings();
      Ours ours{&operation, rebuilt(operation.value.get(), setup),
                rebuilt(operation.other.get(), setup)};
      if (action == Action::Widen)
        ours.other->join(*ours.value);
      reset(ours);
      ours.run(action);
      if (ours.result)
        ours.result->generators();
      if (options.meter->coarsenings() != coarsenings)
        continue;
      theirs_.push_back(
          {&operation, minimalInPpl(ours.value.get()), minimalInPpl(ours.other.get()),
           toPpl(operation.constraint),
           toPpl(action == Action::Range ? Variable(operation.variable) : operation.expr),
           toPpl(operation.denominator)});
      ours_.push_back(std::move(ours));
    }
  }

  std::size_t size() const { return ours_.size(); }
  double timeOurs() { return secondsEach(ours_); }
  double timeTheirs() { return secondsEach(theirs_); }
  bool resultsAgree() const {
    return std::ranges::equal(ours_, theirs_,
                              [&](const Ours &a, const Theirs &b) { return agree(action_, a, b); });
  }

private:
  static DomainPtr rebuilt(const Domain *recorded, const SetupPtr &setup) {
    if (recorded == nullptr)
      return nullptr;
    const DomainPtr value = makeUniverse(setup, recorded->dimension());
    value->assumeAll(recorded->constraints());
    value->generators();
    return value->clone();
  }

  void reset(Ours &ours) const {
    ours.result = isUpdate(action_) ? ours.value->clone() : nullptr;
    ours.constraints = std::vector<Constraint>();
  }
  void reset(Theirs &theirs) const {
    theirs.result.reset();
    theirs.constraints.reset();
    // PPL widens the larger operand in place.
    if (isUpdate(action_))
      theirs.result.emplace(action_ == Action::Widen ? theirs.other : theirs.value);
  }

  template <class Side> double secondsEach(std::vector<Side> &cases) const {
    const auto prepare = [&] {
      for (Side &each : cases)
        reset(each);
    };
    const auto run = [&] {
      for (Side &each : cases)
        each.run(action_);
    };
    return leastSeconds(rounds, prepare, run) / static_cast<double>(cases.size());
  }

  Action action_;
  std::vector<Ours> ours_;
  std::vector<Theirs> theirs_;
};

} // namespace

bool replayAgainstPpl(std::string_view title, const Recording &recording) {
  fmt::print("\nOperations recorded on {}\n{:<17}{:>10}{:>9}{:>9}{:>11}{:>11}{:>9}\n", title,
             "operation", "calls", "drawn", "replayed", "numan us", "PPL us", "speed-up");
  double logSum = 0, least = INFINITY, oursTotal = 0, theirsTotal = 0;
  int families = 0;
  bool equal = true;
  for (std::size_t index = 0; index < actionCount; ++index) {
    const auto action = static_cast<Action>(index);
    Replay replay(action, recording.sample(action));
    if (replay.size() == 0)
      continue;
    const double ours = replay.timeOurs(), theirs = replay.timeTheirs();
    const bool agreed = replay.resultsAgree();
    fmt::print("{:<17}{:>10}{:>9}{:>9}{:>11.2f}{:>11.2f}{:>9.1f}{}\n", nameOf(action),
               recording.calls(action), recording.sample(action).size(), replay.size(), ours * 1e6,
               theirs * 1e6, theirs / ours, agreed ? "" : "  DIFFERENT");
    equal = equal && agreed;
    // Sharing makes a copy so cheap that it would swamp the means.
    if (action == Action::Copy)
      continue;
    logSum += std::log(theirs / ours);
    least = std::min(least, theirs / ours);
    oursTotal += ours * static_cast<double>(recording.calls(action));
    theirsTotal += theirs * static_cast<double>(recording.calls(action));
    ++families;
  }
  if (families > 0)
    fmt::print("without copies: geometric mean {:.1f} (target 3), least {:.1f} (target 1), "
               "weighted by calls {:.1f}\n",
               std::exp(logSum / families), least, theirsTotal / oursTotal);
  return equal && families > 0;
}

} // namespace numan::test
