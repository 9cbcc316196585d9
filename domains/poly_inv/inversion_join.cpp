// The linear programs of a join. A constraint of a minimal system is tight, so its own operand
// needs none, and one that both operands have needs none at all.
#include "poly_inv/inversion_join.h"

#include "core/row.h"

#include <algorithm>
#include <array>

namespace numan::poly_inv {

namespace {

struct Candidate {
  LinearExpr form;
  std::array<std::optional<Rational>, 2> maxima;
};

// The coprime form of `expr <= 0`, which is tight on the given operand.
Candidate tightOn(std::size_t operand, const LinearExpr &expr) {
  const Integer content = expr.content();
  Candidate candidate{expr.withoutConstant()};
  candidate.form.divideExactly(content);
  candidate.maxima[operand] = Rational(-expr.constant(), content);
  return candidate;
}

void addBothSigns(const LinearExpr &form, std::vector<Candidate> &out) {
  out.push_back({form});
  out.push_back({-form});
}

// Intersects the spaces that the two lists of equalities span, by Zassenhaus's algorithm. With
// these forms the join has the exact affine hull.
void addCommonEqualities(const ConstraintSet &first, const ConstraintSet &second,
                         std::vector<Candidate> &out) {
  const Dim dimension = first.dimension();
  const auto &ours = first.system().equalities, &theirs = second.system().equalities;
  if (ours.empty() || theirs.empty() || ours == theirs)
    return;
  std::vector<std::pair<Row, std::size_t>> pivots;
  for (const auto *equalities : {&ours, &theirs}) {
    for (const Constraint &equality : *equalities) {
      Row row = toRow(equality.expr(), 2 * dimension);
      if (equalities == &ours)
        std::copy_n(row.data(), dimension, row.data() + dimension);
      for (const auto &[pivot, column] : pivots)
        if (!row[column].isZero())
          eliminateColumn(row, pivot, column);
      std::size_t column = 0;
      while (column < dimension && row[column].isZero())
        ++column;
      if (column < dimension)
        pivots.emplace_back(std::move(row), column);
      else
        addBothSigns(toExpr(std::span(row).subspan(dimension)), out);
    }
  }
}

void mergeDuplicates(std::vector<Candidate> &candidates) {
  std::ranges::sort(candidates, [](const Candidate &a, const Candidate &b) {
    return a.form.compare(b.form) < 0;
  });
  std::vector<Candidate> merged;
  for (Candidate &candidate : candidates) {
    if (merged.empty() || !merged.back().form.sameAs(candidate.form)) {
      merged.push_back(std::move(candidate));
      continue;
    }
    for (std::size_t operand = 0; operand < 2; ++operand)
      if (candidate.maxima[operand])
        merged.back().maxima[operand] = std::move(candidate.maxima[operand]);
  }
  candidates = std::move(merged);
}

} // namespace

std::vector<Reach> measureForms(const ConstraintSet &first, const ConstraintSet &second,
                                std::uint64_t budget, std::uint64_t &work) {
  const std::array<const ConstraintSet *, 2> operands = {&first, &second};
  std::vector<Candidate> candidates;
  for (std::size_t operand = 0; operand < 2; ++operand) {
    for (const Constraint &equality : operands[operand]->system().equalities) {
      candidates.push_back(tightOn(operand, equality.expr()));
      candidates.push_back(tightOn(operand, -equality.expr()));
    }
    for (const Constraint &inequality : operands[operand]->system().inequalities)
      candidates.push_back(tightOn(operand, inequality.expr()));
  }
  for (Dim variable = 0; variable < first.dimension(); ++variable)
    addBothSigns(Variable(variable), candidates);
  addCommonEqualities(first, second, candidates);
  mergeDuplicates(candidates);

  for (std::size_t operand = 0; operand < 2; ++operand) {
    std::optional<lp::Simplex> program;
    for (Candidate &candidate : candidates) {
      const bool spent = budget != 0 && work > budget;
      if (candidate.maxima[operand] || (spent && candidate.form.terms().size() > 1))
        continue;
      if (!program)
        program = operands[operand]->program();
      const std::size_t before = program->pivots();
      if (lp::Optimum optimum = program->maximize(candidate.form); optimum.isFinite())
        candidate.maxima[operand] = std::move(optimum.value);
      work += (program->pivots() - before) * operands[operand]->size() * first.dimension();
    }
    std::erase_if(candidates, [&](const Candidate &c) { return !c.maxima[operand]; });
  }
  std::vector<Reach> reaches;
  reaches.reserve(candidates.size());
  for (Candidate &candidate : candidates)
    reaches.push_back({std::move(candidate.form), *candidate.maxima[0], *candidate.maxima[1]});
  return reaches;
}

std::vector<Constraint> weakJoinSystem(const std::vector<Reach> &reaches) {
  std::vector<Constraint> system;
  system.reserve(reaches.size());
  for (const Reach &reach : reaches)
    system.push_back(Constraint::atMost(reach.form, std::max(reach.first, reach.second)));
  return system;
}

std::vector<Constraint> segmentSystem(const std::vector<Reach> &reaches, Dim t) {
  std::vector<Constraint> system = {Constraint::atLeast(Variable(t), 0),
                                    Constraint::atMost(Variable(t), 1)};
  system.reserve(reaches.size() + 2);
  for (const Reach &reach : reaches) {
    const Rational shift = reach.second - reach.first;
    LinearExpr form = shift.denominator() * reach.form;
    form.addTerm(t, -shift.numerator());
    system.push_back(Constraint::atMost(std::move(form), reach.first * shift.denominator()));
  }
  return system;
}

} // namespace numan::poly_inv
