// The concrete meaning of each operation.
#include "witnessed.h"

#include "core/derived.h"

#include <algorithm>
#include <cstdlib>

namespace numan::test {
namespace {

using Step = void (*)(Witnessed &, Random &);

template <class Keeps> void filter(Witnessed &w, const Keeps &keeps) {
  std::erase_if(w.states, [&](const Coordinates &state) { return !keeps(state); });
}

const Coordinates &anyState(const Witnessed &w, Random &random) {
  return w.states[random.below(w.states.size())];
}

void assume(Witnessed &w, Random &random) {
  const Constraint constraint = random.constraintAround(anyState(w, random));
  w.history += "assume " + constraint.toString() + "\n";
  w.value->assume(constraint);
  filter(w, [&](const Coordinates &state) { return constraint.holdsAt(state); });
}

void assumeAll(Witnessed &w, Random &random) {
  const Coordinates state = anyState(w, random);
  std::vector<Constraint> constraints;
  for (std::size_t left = random.below(2 * state.size() + 2); left > 0; --left) {
    const Constraint &constraint = constraints.emplace_back(random.constraintAround(state));
    w.history += "assume together " + constraint.toString() + "\n";
    filter(w, [&](const Coordinates &each) { return constraint.holdsAt(each); });
  }
  w.value->assumeAll(constraints);
}

void assumeCongruence(Witnessed &w, Random &random) {
  const Congruence congruence = random.congruenceAround(anyState(w, random));
  w.history += "assume " + congruence.toString() + "\n";
  w.value->assumeCongruence(congruence);
  filter(w, [&](const Coordinates &state) { return congruence.holdsAt(state); });
}

void assumeNonZero(Witnessed &w, Random &random) {
  const LinearExpr expr = random.expr(w.value->dimension());
  if (expr.evaluate(w.states.front()).isZero())
    return;
  w.history += "assume non-zero " + expr.toString() + "\n";
  w.value->assumeNonZero(expr);
  filter(w, [&](const Coordinates &state) { return !expr.evaluate(state).isZero(); });
}

void assign(Witnessed &w, Random &random) {
  const Dim variable = random.below(w.value->dimension());
  const LinearExpr expr = random.expr(w.value->dimension());
  Integer denominator = random.oneIn(3) ? random.between(2, 3) : 1;
  const auto survives = [&](const Coordinates &state) {
    return !w.value->overIntegers() || (expr.evaluate(state) / denominator).isInteger();
  };
  if (!survives(w.states.front()))
    denominator = 1;
  w.history += "x" + std::to_string(variable) + " = (" + expr.toString() + ") / " +
               denominator.toString() + "\n";
  w.value->assign(variable, expr, denominator);
  filter(w, survives);
  for (Coordinates &state : w.states)
    state[variable] = expr.evaluate(state) / denominator;
}

void preimage(Witnessed &w, Random &random) {
  const Dim variable = random.below(w.value->dimension());
  Coordinates before = anyState(w, random);
  const Rational after = std::exchange(before[variable], random.between(-4, 4));
  LinearExpr expr = random.expr(before.size());
  const Integer denominator = random.between(1, 2);
  const Rational miss = after * denominator - expr.evaluate(before);
  expr = miss.denominator() * expr + miss.numerator();
  w.history += "preimage of x" + std::to_string(variable) + " = (" + expr.toString() + ") / " +
               (denominator * miss.denominator()).toString() + "\n";
  w.value->preimage(variable, expr, denominator * miss.denominator());
  w.states = {before};
}

void forget(Witnessed &w, Random &random) {
  const Dim variable = random.below(w.value->dimension());
  w.history += "forget x" + std::to_string(variable) + "\n";
  w.value->forget(variable);
  for (Coordinates &state : w.states)
    state[variable] = random.between(-9, 9);
}

/// A new value, or this one a few steps later.
Witnessed partnerOf(const Witnessed &w, Random &random) {
  if (w.value->dimension() == 0 || random.oneIn(2))
    return Witnessed::make(w.value->setup(), w.value->dimension(), random);
  Witnessed other{w.value->clone(), w.states, ""};
  assign(other, random);
  assume(other, random);
  return other;
}

void join(Witnessed &w, Random &random) {
  const Witnessed other = partnerOf(w, random);
  w.history += "join " + describe(*other.value) + "\n";
  w.value->join(*other.value);
  w.absorb(other);
}

void widen(Witnessed &w, Random &random) {
  const Witnessed other = partnerOf(w, random);
  const std::vector<std::string> &names = w.value->kind().widenings();
  const std::string name = names.empty() ? "" : names[random.below(names.size())];
  const Constraint thresholds[] = {random.constraintAround(w.states.front()),
                                   random.constraintAround(other.states.front())};
  w.history += "widen (" + name + ") by " + describe(*other.value) + " up to " +
               thresholds[0].toString() + ", " + thresholds[1].toString() + "\n";
  w.value->widen(*other.value, {.name = name, .thresholds = thresholds});
  w.absorb(other);
}

void meetOrNarrow(Witnessed &w, Random &random) {
  Witnessed other{w.value->universe(w.value->dimension()), w.states, ""};
  assumeAll(other, random);
  assumeCongruence(other, random);
  const bool narrows = random.oneIn(2);
  w.history += (narrows ? "narrow " : "meet ") + describe(*other.value) + "\n";
  narrows ? w.value->narrow(*other.value) : w.value->meet(*other.value);
  w.states = other.states;
}

void subtract(Witnessed &w, Random &random) {
  const Witnessed other = partnerOf(w, random);
  if (other.value->containsPoint(w.states.front()))
    return;
  w.history += "subtract " + describe(*other.value) + "\n";
  w.value->subtract(*other.value);
  filter(w, [&](const Coordinates &state) { return !other.value->containsPoint(state); });
}

/// Moves some dimensions, drops the others and adds as many.
void remap(Witnessed &w, Random &random) {
  const Dim dimension = w.value->dimension();
  std::vector<Dim> target;
  for (Dim variable = 0; variable < dimension; ++variable)
    target.insert(target.begin() + random.between(0, variable), variable);
  w.history += "remap";
  for (Dim &image : target) {
    image = random.oneIn(5) ? noDim : image;
    w.history += image == noDim ? " _" : " " + std::to_string(image);
  }
  w.history += "\n";
  w.value->remap(target, dimension);
  for (Coordinates &state : w.states) {
    Coordinates moved = random.point(dimension, true);
    for (Dim variable = 0; variable < dimension; ++variable)
      if (target[variable] != noDim)
        moved[target[variable]] = state[variable];
    state = std::move(moved);
  }
}

std::string textOf(const Coordinates &state) {
  std::string text = "(";
  for (const Rational &coordinate : state)
    text += " " + coordinate.toString();
  return text + " )";
}

} // namespace

Witnessed Witnessed::make(const SetupPtr &setup, Dim dimension, Random &random,
                          const Integer &scale) {
  Witnessed w{makeUniverse(setup, dimension), {random.point(dimension, setup->options.integers)}};
  for (Rational &coordinate : w.states.front())
    coordinate *= scale;
  assumeAll(w, random);
  if (random.oneIn(2))
    assumeCongruence(w, random);
  for (Dim variable = 0; variable < dimension; ++variable)
    if (random.oneIn(2)) {
      const Rational &centre = w.states.front()[variable];
      std::vector<Constraint> bounds;
      const Rational lower = centre - random.between(0, 2);
      appendBounds(bounds, Variable(variable),
                   Interval::closed(lower, centre + random.between(0, 2)));
      for (const Constraint &bound : bounds) {
        w.history += "assume " + bound.toString() + "\n";
        w.value->assume(bound);
      }
    }
  return w;
}

Witnessed Witnessed::evolved(const SetupPtr &setup, Dim dimension, Random &random) {
  Witnessed w = make(setup, dimension, random);
  for (std::size_t left = random.below(4); left > 0; --left)
    w.step(random);
  return w;
}

void Witnessed::step(Random &random) {
  // The last steps need a variable.
  static constexpr Step steps[] = {
      assume,       assume,   assumeAll, assumeCongruence, assumeNonZero, join,   join,   widen,
      meetOrNarrow, subtract, remap,     assign,           assign,        assign, forget, preimage};
  steps[random.below(std::size(steps) - (value->dimension() == 0 ? 5 : 0))](*this, random);
}

void Witnessed::absorb(const Witnessed &other) {
  states.insert(states.end(), other.states.begin(), other.states.end());
}

testing::AssertionResult Witnessed::holds() const {
  const auto failure = [&](const std::string &what) {
    return testing::AssertionFailure() << what << " after\n" << history << describe(*value);
  };
  if (!value->checkInvariant())
    return failure("broken invariant");
  if (value->isEmpty())
    return failure("empty");
  const Description description(*value);
  for (const Coordinates &state : states)
    if (!value->containsPoint(state) || !description.holdsAt(state))
      return failure("lost " + textOf(state));
  return testing::AssertionSuccess();
}

void Property::forSeeds(unsigned count, const std::function<void(Random &, Dim)> &body) const {
  if (const char *scale = std::getenv("NUMAN_TEST_SCALE"))
    count *= static_cast<unsigned>(std::atoi(scale));
  for (unsigned seed = 0; seed < count && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    static constexpr Dim dimensions[] = {2, 3, 1, 3, 4, 2, 0, 3};
    body(random, dimensions[seed % std::size(dimensions)]);
  }
}

} // namespace numan::test
