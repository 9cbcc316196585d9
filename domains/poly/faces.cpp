// The marks of a converted skeleton. The two sides are dual, so the words are those for generators
// as the source: a face is the set of source rows on it, a mark keeps the least face that it lies
// on, and the target's marks are the maximal faces that contain no kept one.
#include "poly/faces.h"

#include <optional>

namespace numan::poly {
namespace {

using BitRow = Buffer<Bits, 8>;

BitRow copyOf(const Bits *row, std::size_t words) {
  BitRow copy;
  copy.append(row, words);
  return copy;
}

bool hasBit(const Bits *row, std::size_t bit) { return (row[bit / 64] >> bit % 64 & 1) != 0; }
void flipBit(Bits *row, std::size_t bit) { row[bit / 64] ^= Bits{1} << bit % 64; }

template <class Visit> void forEachBit(const Bits *row, std::size_t words, Visit visit) {
  for (std::size_t word = 0; word < words; ++word)
    for (Bits rest = row[word]; rest != 0; rest &= rest - 1)
      visit(word * 64 + static_cast<std::size_t>(std::countr_zero(rest)));
}

bool anyContains(const BitMatrix &sets, const Bits *set) {
  for (std::size_t i = 0; i < sets.size(); ++i)
    if (isSubset(set, sets[i], sets.words()))
      return true;
  return false;
}

/// Adds to sets of which none contains another, and keeps them so.
void addMaximal(BitMatrix &sets, const Bits *set) {
  if (anyContains(sets, set))
    return;
  for (std::size_t i = sets.size(); i-- > 0;)
    if (isSubset(sets[i], set, sets.words()))
      sets.removeUnordered(i);
  sets.append(set);
}

/// A hash set of rows of bits.
class Visited {
public:
  explicit Visited(std::size_t columns) : rows_(0, columns), slots_(16, 0) {}

  /// Returns whether the row is new.
  bool insert(const Bits *row) {
    if (2 * rows_.size() >= slots_.size()) {
      slots_ = Slots(4 * slots_.size(), 0);
      for (std::uint32_t i = 0; i < rows_.size(); ++i)
        slotOf(rows_[i]) = i + 1;
    }
    std::uint32_t &slot = slotOf(row);
    if (slot != 0)
      return false;
    rows_.append(row);
    slot = static_cast<std::uint32_t>(rows_.size());
    return true;
  }

private:
  using Slots = Buffer<std::uint32_t, 64>;

  std::uint32_t &slotOf(const Bits *row) {
    Bits hash = 0;
    for (std::size_t word = 0; word < rows_.words(); ++word)
      hash = (hash ^ hash >> 29 ^ row[word]) * 0x9e3779b97f4a7c15;
    for (hash ^= hash >> 32;; ++hash) {
      std::uint32_t &slot = slots_[hash & (slots_.size() - 1)];
      if (slot == 0 || std::equal(row, row + rows_.words(), rows_[slot - 1]))
        return slot;
    }
  }

  BitMatrix rows_;
  /// 0, or one more than the index of a row.
  Slots slots_;
};

/// Goes down from the facets to the maximal faces that contain no kept one.
class FaceSearch {
public:
  /// `vertices` are the kept faces of one row, and `larger` the others.
  FaceSearch(const BitMatrix &facets, const BitRow &vertices, const BitMatrix &larger, Work &work)
      : facets_(facets), vertices_(vertices), larger_(larger), work_(work), words_(facets.words()),
        found_(0, 64 * words_), visited_(64 * words_) {}

  bool isRemoved(const Bits *face) const { return !keptVertexOn(face) && !largerKeptOn(face); }

  /// The maximal faces that are removed, within these facets and in none of the others.
  BitMatrix run(std::span<const std::size_t> keptFacets, const BitMatrix &removedFacets,
                std::size_t rank) && {
    removedFacets_ = &removedFacets;
    for (const std::size_t facet : keptFacets)
      visit(copyOf(facets_[facet], words_), rank);
    return std::move(found_);
  }

private:
  std::optional<std::size_t> keptVertexOn(const Bits *face) const {
    for (std::size_t word = 0; word < words_; ++word)
      if (const Bits common = face[word] & vertices_[word]; common != 0)
        return word * 64 + static_cast<std::size_t>(std::countr_zero(common));
    return std::nullopt;
  }

  const Bits *largerKeptOn(const Bits *face) const {
    for (std::size_t i = 0; i < larger_.size(); ++i)
      if (isSubset(larger_[i], face, words_))
        return larger_[i];
    return nullptr;
  }

  /// The rows of the face span `rank` dimensions.
  void visit(BitRow face, std::size_t rank) {
    BitRow rest = face;
    for (std::size_t word = 0; word < words_; ++word)
      rest[word] &= ~vertices_[word];
    // Any subset of a simplex is a face.
    const bool isSimplex = countBits(face.data(), words_) == rank;
    if (isSimplex)
      face = rest;
    work_.spend(words_);
    if (!visited_.insert(face.data()))
      return;
    work_.spend((found_.size() + removedFacets_->size() + larger_.size()) * words_);
    if (anyContains(found_, rest.data()) || anyContains(*removedFacets_, rest.data()))
      return;
    BitRow kept(words_, 0);
    if (const std::optional<std::size_t> vertex = keptVertexOn(face.data()))
      flipBit(kept.data(), *vertex);
    else if (const Bits *larger = largerKeptOn(face.data()))
      kept = copyOf(larger, words_);
    else
      return addMaximal(found_, face.data());
    if (!isSimplex)
      return visitSides(face, kept, rank);
    forEachBit(kept.data(), words_, [&](std::size_t row) {
      BitRow side = face;
      flipBit(side.data(), row);
      visit(side, countBits(side.data(), words_));
    });
  }

  /// A face that lacks the kept one lies in a side that lacks it.
  void visitSides(const BitRow &face, const BitRow &kept, std::size_t rank) {
    BitMatrix sides(0, 64 * words_);
    BitRow side(words_);
    for (std::size_t facet = 0; facet < facets_.size(); ++facet) {
      for (std::size_t word = 0; word < words_; ++word)
        side[word] = face[word] & facets_[facet][word];
      if (countBits(side.data(), words_) + 1 >= rank && !isSubset(face.data(), side.data(), words_))
        addMaximal(sides, side.data());
    }
    work_.spend((facets_.size() + sides.size() * sides.size()) * words_);
    for (std::size_t i = 0; i < sides.size(); ++i)
      if (!isSubset(kept.data(), sides[i], words_))
        visit(copyOf(sides[i], words_), rank - 1);
  }

  const BitMatrix &facets_;
  const BitRow &vertices_;
  const BitMatrix &larger_;
  const BitMatrix *removedFacets_ = nullptr;
  Work &work_;
  std::size_t words_;
  BitMatrix found_;
  Visited visited_;
};

class Marker {
public:
  Marker(Description &description, Work &work)
      : description_(description), side_(description.slackRows), work_(work),
        source_(description.side(side_).conic), target_(description.side(opposite(side_)).conic),
        sourceSize_(source_.size()), targetSize_(target_.size()), length_(source_.width() - 1),
        marks_(source_.width()), slacks_(0, targetSize_) {}

  /// Takes a marked row of the source. Returns false if it is a constraint that leaves no point.
  bool offer(RowRef row) {
    work_.spend(targetSize_ * length_ + slacks_.size() * slacks_.words());
    BitRow slack(slacks_.words(), 0);
    const Probe probe(row, length_);
    for (std::size_t i = 0; i < targetSize_; ++i)
      if (!probe.dot(target_[i]).isZero())
        flipBit(slack.data(), i);
    if (countBits(slack.data(), slack.size()) == 0)
      return false;
    // The less slack, the smaller the face that it keeps.
    for (std::size_t i = 0; i < slacks_.size(); ++i)
      if (isSubset(slacks_[i], slack.data(), slack.size()))
        return true;
    for (std::size_t i = slacks_.size(); i-- > 0;)
      if (isSubset(slack.data(), slacks_[i], slack.size())) {
        slacks_.removeUnordered(i);
        marks_.removeUnordered(i);
      }
    slacks_.append(slack.data());
    marks_.append(row);
    return true;
  }

  void finish() {
    BitMatrix facets = description_.slackBy(opposite(side_));
    BitRow vertices(facets.words(), 0), all(facets.words(), 0);
    for (std::size_t row = 0; row < sourceSize_; ++row)
      flipBit(all.data(), row);
    for (std::size_t facet = 0; facet < targetSize_; ++facet)
      for (std::size_t word = 0; word < facets.words(); ++word)
        facets[facet][word] ^= all[word];
    BitMatrix larger(0, sourceSize_);
    for (std::size_t mark = 0; mark < marks_.size(); ++mark)
      markSource(mark, vertices, larger);
    markTarget(facets, vertices, larger, all);
    description_.faceRows[static_cast<std::size_t>(side_)] = source_.size() - sourceSize_;
    description_.faceRows[static_cast<std::size_t>(opposite(side_))] = target_.size() - targetSize_;
    if (source_.size() > sourceSize_)
      reduce(description_.side(side_));
  }

private:
  void setMark(Side side, std::size_t row) {
    Matrix &rows = description_.side(side).conic;
    rows.set(row, length_, side == Side::Constraints ? Integer(-1) : rows[row][0]);
  }

  void markSource(std::size_t mark, BitRow &vertices, BitMatrix &larger) {
    work_.spend(sourceSize_ * slacks_.words());
    BitRow face(larger.words(), 0);
    std::size_t count = 0, last = 0;
    for (std::size_t row = 0; row < sourceSize_; ++row)
      if (isSubset(description_.slack[row], slacks_[mark], slacks_.words())) {
        flipBit(face.data(), last = row);
        ++count;
      }
    if (count == 1) {
      flipBit(vertices.data(), last);
      if (side_ == Side::Generators || touchesVertex(slacks_[mark]))
        setMark(side_, last);
      return;
    }
    larger.append(face.data());
    if (side_ == Side::Generators || touchesVertex(slacks_[mark]))
      source_.append(marks_[mark]);
  }

  /// Whether a constraint with this slack removes more than a face at infinity.
  bool touchesVertex(const Bits *slack) const {
    for (std::size_t i = 0; i < targetSize_; ++i)
      if (!hasBit(slack, i) && !target_[i].isZero(0))
        return true;
    return false;
  }

  /// The same for a face of generators. Every face of constraints needs its point.
  bool needsMark(const Bits *face) const {
    bool needed = side_ == Side::Constraints;
    forEachBit(face, (sourceSize_ + 63) / 64,
               [&](std::size_t row) { needed = needed || !source_[row].isZero(0); });
    return needed;
  }

  void markTarget(const BitMatrix &facets, const BitRow &vertices, const BitMatrix &larger,
                  const BitRow &all) {
    FaceSearch search(facets, vertices, larger, work_);
    work_.spend(targetSize_ * (1 + larger.size()) * facets.words());
    Buffer<std::size_t, 32> kept;
    BitMatrix removed(0, sourceSize_);
    for (std::size_t facet = 0; facet < targetSize_; ++facet) {
      if (!search.isRemoved(facets[facet])) {
        kept.push(facet);
        continue;
      }
      removed.append(facets[facet]);
      if (needsMark(facets[facet]))
        setMark(opposite(side_), facet);
    }
    const std::size_t rank = length_ - description_.constraints.linear.size() -
                             description_.generators.linear.size() - 1;
    const BitMatrix faces = std::move(search).run(kept, removed, rank);
    for (std::size_t i = 0; i < faces.size(); ++i)
      if (needsMark(faces[i]))
        appendRowFor(faces[i], facets, all);
  }

  /// The sum of some facets whose intersection is the face.
  void appendRowFor(const Bits *face, const BitMatrix &facets, BitRow common) {
    const std::size_t words = facets.words(), sum = target_.appendZero();
    work_.spend(targetSize_ * words + 16 * length_ * length_);
    for (std::size_t facet = 0; facet < targetSize_; ++facet) {
      if (!isSubset(face, facets[facet], words) || isSubset(common.data(), facets[facet], words))
        continue;
      target_.combine(sum, 1, target_[sum], 1, target_[facet]);
      for (std::size_t word = 0; word < words; ++word)
        common[word] &= facets[facet][word];
      if (isSubset(common.data(), face, words))
        break;
    }
    setMark(opposite(side_), sum);
  }

  Description &description_;
  Side side_;
  Work &work_;
  Matrix &source_, &target_;
  std::size_t sourceSize_, targetSize_, length_;
  /// The marked rows that no other makes redundant, and their slack on the target's skeleton.
  Matrix marks_;
  BitMatrix slacks_;
};

} // namespace

void convertMarked(const Description *base, Side side, const System &added, Work &work,
                   Description &result) {
  const std::size_t length = added.width() - 1;
  convert(base, side, added, length, work, result);
  Marker marker(result, work);
  const auto offerMarked = [&](RowRef row, bool) {
    return row.isZero(length) || marker.offer(row);
  };
  // Column 0 is positive at every point.
  System positive(added.width());
  if (side == Side::Constraints)
    positive.conic.set(positive.conic.appendUnit(0), length, -1);
  if (positive.all(offerMarked) && (base == nullptr || base->side(side).all(offerMarked)) &&
      added.all(offerMarked))
    return marker.finish();
  System nothing(added.width());
  for (std::size_t column = 0; column < length; ++column)
    nothing.linear.appendUnit(column);
  result = Description(added.width());
  convert(nullptr, Side::Constraints, nothing, length, work, result);
}

} // namespace numan::poly
