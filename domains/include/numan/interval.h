// Intervals of rationals with closed, open or missing ends, and other answers about one form.
#pragma once

#include "numan/rational.h"

namespace numan {

/// The empty interval is always held as [1, 0], and an infinite end has the value 0.
class Interval {
public:
  struct End {
    enum class Kind : unsigned char { Closed, Open, Infinite };
    Rational value;
    Kind kind = Kind::Infinite;

    static End closed(Rational value) { return {std::move(value), Kind::Closed}; }
    static End open(Rational value) { return {std::move(value), Kind::Open}; }
    static End infinite() { return {}; }
    bool isFinite() const { return kind != Kind::Infinite; }
    bool isOpen() const { return kind == Kind::Open; }
    bool isClosed() const { return kind == Kind::Closed; }
    friend bool operator==(const End &, const End &) = default;
  };

  /// Every number.
  Interval() : lower_(End::infinite()), upper_(End::infinite()) {}
  /// Empty if the ends cross.
  Interval(End lower, End upper);
  static Interval all() { return {}; }
  static Interval empty() { return closed(1, 0); }
  static Interval point(const Rational &value) { return closed(value, value); }
  static Interval closed(Rational lower, Rational upper);
  static Interval atLeast(Rational lower);
  static Interval atMost(Rational upper);

  const End &lower() const { return lower_; }
  const End &upper() const { return upper_; }
  bool isEmpty() const { return empty_; }
  bool isAll() const { return !lower_.isFinite() && !upper_.isFinite(); }
  bool isBounded() const { return lower_.isFinite() && upper_.isFinite(); }
  bool isPoint() const { return isBounded() && lower_.value == upper_.value; }
  bool contains(const Rational &value) const;
  bool includes(const Interval &other) const;
  /// Some member, an integer near zero if there is one. The interval must not be empty.
  Rational sample() const;

  /// The least interval that contains both.
  Interval join(const Interval &other) const;
  Interval meet(const Interval &other) const;
  /// Drops each end that `next` passes.
  Interval widen(const Interval &next) const;
  /// Takes from `next` the ends that are missing here.
  Interval narrow(const Interval &next) const;
  /// The least interval that has the same integers.
  Interval integerHull() const;
  Interval closure() const;

  Interval operator-() const;
  Interval &operator+=(const Interval &other);
  /// Adds factor * other.
  void addMul(const Rational &factor, const Interval &other);
  Interval scaled(const Rational &factor) const;
  Interval shifted(const Rational &offset) const;
  friend Interval operator+(Interval a, const Interval &b) { return std::move(a += b); }
  friend Interval operator-(Interval a, const Interval &b) { return std::move(a += -b); }
  Interval operator*(const Interval &other) const;

  /// Compares two ends as lower ends, or as upper ends, by their place on the line: -1, 0 or 1.
  static int compareLower(const End &a, const End &b);
  static int compareUpper(const End &a, const End &b);

  std::string toString() const;
  friend bool operator==(const Interval &, const Interval &) = default;

private:
  End lower_;
  End upper_;
  bool empty_ = false;
};

std::ostream &operator<<(std::ostream &out, const Interval &interval);

/// The values `residue + k * modulus`, for every integer k. A modulus of 0 means a constant;
/// with any other, 0 <= residue < modulus.
struct Frequency {
  Rational modulus;
  Rational residue;
  friend bool operator==(const Frequency &, const Frequency &) = default;
};

/// The extreme value of a form. If it is not attained, the point lies on the set's boundary.
struct Optimum {
  Rational value;
  bool attained = true;
  Coordinates point;
};

} // namespace numan
