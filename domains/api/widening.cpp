// The widening of NumericSet. Stop points and landmarks become thresholds, so they work on every
// domain.
#include "api/checks.h"
#include "core/derived.h"

#include <algorithm>

namespace numan {

class LandmarkAccess {
public:
  explicit LandmarkAccess(Landmarks &landmarks) : tracks_(landmarks.tracks_) {}

  void note(const Constraint &test, const Rational &distance) {
    std::optional<Rational> &current = tracks_[test].current;
    current = current ? std::min(*current, distance) : distance;
  }

  /// Ends an iteration. Returns how many more lead to the nearest test: 0 to wait for a second
  /// measurement, and nothing if no test comes nearer.
  std::optional<Integer> finishIteration() {
    std::optional<Integer> least;
    Landmarks::Track *nearest = nullptr;
    for (auto &[test, track] : tracks_) {
      if (!track.current || track.uses >= maxUses ||
          (track.previous && *track.previous <= *track.current))
        continue;
      const Integer steps =
          track.previous ? (*track.current / (*track.previous - *track.current)).ceil() : 0;
      if (!least || steps < *least) {
        least = steps;
        nearest = &track;
      }
    }
    if (nearest != nullptr)
      ++nearest->uses;
    // A distance from before a jump says nothing of the pace after it.
    const bool jumps = least && !least->isZero();
    for (auto &[test, track] : tracks_) {
      track.previous = jumps ? std::nullopt : track.current;
      track.current.reset();
    }
    return least;
  }

private:
  /// A test that keeps receding, or that is approached ever more slowly, is given up.
  static constexpr unsigned maxUses = 8;

  std::map<Constraint, Landmarks::Track> &tracks_;
};

namespace {

using End = Interval::End;

/// Where an end goes that is now at `reach`: an upper one if the sign is 1, a lower one if -1.
End stoppedEnd(const End &old, End reach, std::span<const Rational> stopPoints, int sign) {
  if (reach == old || !reach.isFinite())
    return reach;
  if (reach.value == old.value)
    return stopPoints.empty() ? End::infinite() : reach;
  std::optional<Rational> stop;
  for (const Rational &point : stopPoints)
    if (sign * point >= sign * reach.value && (!stop || sign * point < sign * *stop))
      stop = point;
  return stop ? End{*stop, reach.kind} : End::infinite();
}

void appendStoppedBounds(std::vector<Constraint> &thresholds, const Domain &older,
                         const Domain &next, std::span<const Rational> stopPoints) {
  for (Dim variable = 0; variable < older.dimension(); ++variable) {
    const Interval old = older.range(variable), reach = old.join(next.range(variable));
    appendBounds(thresholds, Variable(variable),
                 {stoppedEnd(old.lower(), reach.lower(), stopPoints, -1),
                  stoppedEnd(old.upper(), reach.upper(), stopPoints, 1)});
  }
}

/// Each bound of the older value, moved `steps` times as far as `next` moves it.
void appendExtrapolated(std::vector<Constraint> &thresholds, const Domain &older,
                        const Domain &next, const Integer &steps) {
  std::vector<Constraint> faces = older.minimizedConstraints();
  for (Dim variable = 0; variable < older.dimension(); ++variable)
    appendBounds(faces, Variable(variable), older.range(variable));
  for (const Constraint &face : faces)
    for (const Constraint &half : face.inequalities())
      if (const End reach = next.bounds(half.expr()).upper(); reach.isFinite())
        thresholds.push_back(
            Constraint::atMost(half.expr(), std::max(reach.value, Rational()) * steps,
                               half.isStrict() && (reach.isOpen() || reach.value.sign() < 0)));
}

Certificate h79Certificate(const Domain &value) { return value.Domain::certificate(); }
Certificate bhrz03Certificate(const Domain &value) { return polyhedronOf(value)->certificate(); }

WideningRequest requestFor(const WideningOptions &options) {
  WideningRequest request = {.name = options.name, .baseName = options.baseName};
  if (options.certificate != WideningCertificate::OfDomain)
    request.certify =
        options.certificate == WideningCertificate::H79 ? h79Certificate : bhrz03Certificate;
  return request;
}

} // namespace

void NumericSet::refine(const Constraint &constraint, Landmarks &landmarks) {
  checkForm(*value_, constraint.expr());
  std::vector<std::pair<Constraint, Rational>> distances;
  for (const Constraint &half : constraint.inequalities()) {
    Constraint test = options().integers ? half.tightened() : half;
    if (const Interval values = bounds(test.expr());
        !test.expr().isConstant() && !values.isEmpty() && values.lower().value.sign() > 0)
      distances.emplace_back(std::move(test), values.lower().value);
  }
  refine(constraint);
  for (const auto &[test, distance] : distances)
    LandmarkAccess(landmarks).note(test, distance);
}

void NumericSet::widen(const NumericSet &next, const WideningOptions &options) {
  const Domain &other = *next.value_;
  checkCompatible(*value_, other);
  kind().checkWidening(options.name);
  kind().checkWidening(options.baseName);
  checkForms(other, options.thresholds);
  checkForms(other, options.congruenceThresholds);
  std::vector<Constraint> thresholds = options.thresholds;
  if ((options.bounded || !options.stopPoints.empty()) && !isEmpty())
    appendStoppedBounds(thresholds, *value_, other, options.stopPoints);
  Landmarks landmarks = options.landmarks ? *options.landmarks : Landmarks();
  const std::optional<Integer> steps = LandmarkAccess(landmarks).finishIteration();
  const bool waits = steps && steps->isZero();
  if (steps && !waits && !isEmpty() && !other.isEmpty())
    appendExtrapolated(thresholds, *value_, other, *steps);
  std::vector<Congruence> kept = options.congruenceThresholds;
  std::erase_if(kept, [&](const Congruence &congruence) {
    return !value_->entailsCongruence(congruence) || !other.entailsCongruence(congruence);
  });
  unsigned tokens = options.tokens ? *options.tokens : 0;
  WideningRequest request = requestFor(options);
  request.thresholds = thresholds;
  request.tokens = &tokens;
  updateWith(value_, other, [&](Domain &value) {
    if (waits)
      value.join(other);
    else
      value.widen(other, request);
    for (const Congruence &congruence : kept)
      value.assumeCongruence(congruence);
  });
  if (options.tokens)
    *options.tokens = tokens;
  if (options.landmarks)
    *options.landmarks = std::move(landmarks);
}

} // namespace numan
