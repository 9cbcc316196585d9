// The double description of a polyhedral cone (Motzkin et al., 1953), and its incremental update.
// Constraints and generators are dual, so one routine adds either.
#pragma once

#include "poly/bit_matrix.h"
#include "poly/matrix.h"
#include "poly/work.h"

#include <array>

namespace numan::poly {

enum class Side { Constraints, Generators };

constexpr Side opposite(Side side) {
  return side == Side::Constraints ? Side::Generators : Side::Constraints;
}

/// Equalities `row . x = 0` and inequalities `row . x >= 0`, or else lines and rays.
struct System {
  explicit System(std::size_t width) : linear(width), conic(width) {}

  std::size_t width() const { return conic.width(); }
  std::size_t size() const { return linear.size() + conic.size(); }
  std::size_t heapSize() const { return linear.heapSize() + conic.heapSize(); }
  Matrix &part(bool isLinear) { return isLinear ? linear : conic; }
  void appendAll(const System &other) {
    linear.appendAll(other.linear);
    conic.appendAll(other.conic);
  }
  /// Whether `test(row, isLinear)` holds of every row; it stops at the first that fails.
  template <class Test> bool all(Test &&test) const {
    for (const Matrix *rows : {&linear, &conic})
      for (std::size_t i = 0; i < rows->size(); ++i)
        if (!test((*rows)[i], rows == &linear))
          return false;
    return true;
  }
  template <class Visit> void forEach(Visit &&visit) const {
    all([&](RowRef row, bool isLinear) { return visit(row, isLinear), true; });
  }

  Matrix linear, conic;
};

/// Both descriptions of one cone, without redundancy and reduced: so unique but for the order of
/// the conic rows. Rows that mark faces (see faces.h) may follow those of the cone.
struct Description {
  explicit Description(std::size_t width) : constraints(width), generators(width) {}

  System &side(Side which) { return which == Side::Constraints ? constraints : generators; }
  const System &side(Side which) const {
    return which == Side::Constraints ? constraints : generators;
  }
  /// How many conic rows of a side are those of the cone.
  std::size_t skeletonSize(Side which) const {
    return side(which).conic.size() - faceRows[static_cast<std::size_t>(which)];
  }
  /// The slack with a row for each of those.
  BitMatrix slackBy(Side rows) const {
    return rows == slackRows ? slack : slack.transposed(skeletonSize(rows));
  }

  System constraints, generators;
  /// A bit for each inequality and ray whose product is positive.
  BitMatrix slack;
  Side slackRows = Side::Constraints;
  /// By side, how many rows at the end only mark a face.
  std::array<std::size_t, 2> faceRows = {};
};

/// Sets `result`, which is new, to the cone of `base` with rows added to one side. Without a base,
/// the added rows are that whole side. The columns from `length` on are taken to be zero, and the
/// rows of `base` that only mark faces are left out. Throws Work::Exhausted.
void convert(const Description *base, Side side, const System &added, std::size_t length,
             Work &work, Description &result);

/// Brings the linear rows to reduced echelon form, dropping dependent ones. Each has its pivot in
/// its last non-zero column, where it is positive and every other row of the system is zero.
void reduce(System &system);

} // namespace numan::poly
