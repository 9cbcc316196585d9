// The joins of parallelotopes. The inversion join ranks candidate forms, and keeps the best that
// are independent. Besides the paper's candidates it tries the equalities of the affine hull, which
// may need more than two rows.
#include "par/parallelotope.h"

#include <algorithm>
#include <numeric>

namespace numan::par {
namespace {

/// Inversions with larger coefficients are rarely invariants, and slow down all that follows.
constexpr std::size_t maxInversionBits = 24;

enum class Origin { First, Second, Derived };

/// Smaller is better.
enum class Priority {
  FavouredAxis,
  Equality,
  SameRange,
  WiderAtOrigin,
  Overlapping,
  Disjoint,
  SameEnd,
  CommonSide,
  Other,
  ShunnedAxis,
};

struct Candidate {
  Row form;
  Interval first;
  Interval second;
  Priority priority = Priority::Other;
};

Priority rankRanges(const Interval &a, const Interval &b, Origin origin) {
  if (a.isBounded() && b.isBounded()) {
    if (a == b)
      return a.isPoint() ? Priority::Equality : Priority::SameRange;
    if ((origin == Origin::First && a.includes(b)) || (origin == Origin::Second && b.includes(a)))
      return Priority::WiderAtOrigin;
    return a.meet(b).isEmpty() ? Priority::Disjoint : Priority::Overlapping;
  }
  const bool lower = a.lower().isFinite() && b.lower().isFinite();
  const bool upper = a.upper().isFinite() && b.upper().isFinite();
  if ((lower && a.lower() == b.lower()) || (upper && a.upper() == b.upper()))
    return Priority::SameEnd;
  return lower || upper ? Priority::CommonSide : Priority::Other;
}

/// Brings the rows to reduced echelon form, and drops the zero ones.
void reduceToEchelon(std::vector<Row> &rows) {
  std::size_t rank = 0;
  for (std::size_t column = 0; !rows.empty() && column < rows[0].size(); ++column) {
    const auto pivot = std::find_if(rows.begin() + static_cast<std::ptrdiff_t>(rank), rows.end(),
                                    [&](const Row &row) { return !row[column].isZero(); });
    if (pivot == rows.end())
      continue;
    std::swap(rows[rank], *pivot);
    for (std::size_t i = 0; i < rows.size(); ++i)
      if (i != rank)
        eliminateColumn(rows[i], rows[rank], column);
    ++rank;
  }
  rows.resize(rank);
}

class Candidates {
public:
  Candidates(const JoinOperand &first, const JoinOperand &second, int favorAxes, bool integers)
      : first_(first), second_(second), dimension_(first.basis.size()), favorAxes_(favorAxes),
        integers_(integers) {}

  void addRows(const Basis &basis, Origin origin) {
    for (Dim i = 0; i < dimension_; ++i)
      add(Row(basis.row(i).begin(), basis.row(i).end()), origin);
  }

  void addAxes() {
    for (Dim variable = 0; variable < dimension_; ++variable)
      add(axis(variable, dimension_), Origin::Derived);
  }

  /// Adds what follows from the forms that are here already.
  void addCombinations() {
    const std::size_t sources = list_.size();
    std::vector<std::vector<Shift>> shifts;
    for (const Candidate &source : list_)
      shifts.push_back(shiftsOf(source));
    for (Row &equality : hullEqualities())
      add(std::move(equality), Origin::Derived);
    for (std::size_t s = 0; s < sources; ++s)
      for (std::size_t t = s + 1; t < sources; ++t)
        for (const Shift &a : shifts[s])
          for (const Shift &b : shifts[t])
            if ((a.upper == b.upper) == (a.distance.sign() != b.distance.sign()))
              addInversion(s, t, a.distance / b.distance);
  }

  std::size_t size() const { return list_.size(); }

  /// Best first; among equals, in the order of arrival.
  std::vector<const Candidate *> ranked() const {
    std::vector<const Candidate *> result;
    for (const Candidate &candidate : list_)
      result.push_back(&candidate);
    std::ranges::sort(result, {},
                      [](const Candidate *one) { return std::pair(one->priority, one); });
    return result;
  }

private:
  /// How far one finite end of a form moves from the first operand to the second.
  struct Shift {
    bool upper;
    Rational distance;
  };

  static std::vector<Shift> shiftsOf(const Candidate &source) {
    std::vector<Shift> shifts;
    for (const bool upper : {false, true}) {
      const Interval::End &from = upper ? source.first.upper() : source.first.lower();
      const Interval::End &to = upper ? source.second.upper() : source.second.lower();
      if (from.isFinite() && to.isFinite() && from.value != to.value)
        shifts.push_back({upper, to.value - from.value});
    }
    return shifts;
  }

  Interval rounded(Interval values) const {
    if (!integers_)
      return values;
    Interval hull = values.integerHull();
    return hull.isEmpty() ? values : hull;
  }

  Priority priorityOf(const Candidate &candidate, Origin origin) const {
    if (favorAxes_ != 0 && countTerms(candidate.form) == 1)
      return favorAxes_ > 0 ? Priority::FavouredAxis : Priority::ShunnedAxis;
    return rankRanges(candidate.first, candidate.second, origin);
  }

  Candidate *find(const Row &form) {
    const auto found = std::ranges::find(list_, form, &Candidate::form);
    return found == list_.end() ? nullptr : &*found;
  }

  /// Adds a normalised form, which the given intervals are known to bound.
  void addNew(Row form, Origin origin, const Interval &first, const Interval &second) {
    Candidate candidate{std::move(form), {}, {}};
    candidate.first = rounded(first.meet(first_.boundsOf(candidate.form)));
    candidate.second = rounded(second.meet(second_.boundsOf(candidate.form)));
    candidate.priority = priorityOf(candidate, origin);
    list_.push_back(std::move(candidate));
  }

  void add(Row form, Origin origin) {
    normalise(form);
    if (Candidate *known = find(form))
      known->priority = std::min(known->priority, priorityOf(*known, origin));
    else
      addNew(std::move(form), origin, {}, {});
  }

  /// Adds form s minus `ratio` times form t, in which the shifts of the two cancel.
  void addInversion(std::size_t s, std::size_t t, const Rational &ratio) {
    if (std::max(ratio.numerator().bitLength(), ratio.denominator().bitLength()) > maxInversionBits)
      return;
    const Candidate &a = list_[s], &b = list_[t];
    Row form = a.form;
    combineRows(form, ratio.denominator(), -ratio.numerator(), b.form);
    const Integer divisor = normalise(form);
    if (find(form))
      return;
    const Rational weightA(ratio.denominator(), divisor), weightB(-ratio.numerator(), divisor);
    addNew(std::move(form), Origin::Derived, a.first.scaled(weightA) + b.first.scaled(weightB),
           a.second.scaled(weightA) + b.second.scaled(weightB));
  }

  /// The forms that have one same value on both operands, by Zassenhaus's intersection of spaces.
  std::vector<Row> hullEqualities() const {
    const std::size_t width = dimension_ + 1;
    std::vector<Row> rows;
    bool differ = false;
    for (const Candidate &source : list_) {
      differ |=
          source.first != source.second && (source.first.isPoint() || source.second.isPoint());
      for (const Interval *values : {&source.first, &source.second}) {
        if (!values->isPoint())
          continue;
        Row &row = rows.emplace_back(source.form);
        scaleRow(row, values->lower().value.denominator());
        row.push_back(values->lower().value.numerator());
        row.resize(2 * width);
        if (values == &source.first)
          std::copy_n(row.begin(), width, row.begin() + static_cast<std::ptrdiff_t>(width));
      }
    }
    if (!differ)
      return {};
    reduceToEchelon(rows);
    std::vector<Row> common;
    for (const Row &row : rows)
      if (const Form form = Form(row).subspan(width, dimension_);
          isZeroRow(Form(row).first(width)) && !isZeroRow(form))
        common.emplace_back(form.begin(), form.end());
    return common;
  }

  const JoinOperand &first_;
  const JoinOperand &second_;
  Dim dimension_;
  int favorAxes_;
  bool integers_;
  std::vector<Candidate> list_;
};

/// An open row that the form can replace, its own if it is one; noDim if there is none.
Dim openRowFor(const Basis &basis, Form form, std::span<const Dim> open) {
  for (const Dim i : open)
    if (std::ranges::equal(basis.row(i), form))
      return i;
  for (const Dim i : open)
    if (!basis.weight(form, i).isZero())
      return i;
  return noDim;
}

} // namespace

void Parallelotope::setToJoin(const JoinOperand &first, const JoinOperand &second,
                              int defaultFavorAxes, bool tryAxes) {
  Candidates candidates(first, second, options().favorAxes.value_or(defaultFavorAxes),
                        overIntegers());
  candidates.addRows(first.basis, Origin::First);
  if (!options().weakJoin) {
    candidates.addRows(second.basis, Origin::Second);
    if (tryAxes)
      candidates.addAxes();
    candidates.addCombinations();
  }
  charge(candidates.size() * dimension_ * dimension_);
  basis_ = first.basis;
  std::vector<Dim> open(dimension_);
  std::iota(open.begin(), open.end(), 0);
  for (const Candidate *candidate : candidates.ranked()) {
    const Dim row = openRowFor(basis_, candidate->form, open);
    if (row == noDim)
      continue;
    basis_.replaceRow(row, candidate->form);
    setRowBounds(row, candidate->first.join(candidate->second));
    std::erase(open, row);
  }
}

void Parallelotope::join(const Domain &value) {
  const auto &other = static_cast<const Parallelotope &>(value);
  if (includes(other))
    return;
  if (other.includes(*this))
    *this = other;
  else
    setToJoin({basis_, asFormBounds()}, {other.basis_, other.asFormBounds()}, 1, false);
  allowance_ = {};
}

} // namespace numan::par
