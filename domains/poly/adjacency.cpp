// Two extreme rays are adjacent when no third lies on the least face that has both (Motzkin et al.,
// 1953). Counting bits rejects most pairs (Le Verge, 1992) and accepts most of the rest. A third
// ray on their face would itself pass the count with the first, so only those few are searched.
#include "poly/adjacency.h"

namespace numan::poly {
namespace {

/// The number of words in a row is Words, or if that is 0, known only at run time.
template <std::size_t Words> class EdgeSearch {
public:
  EdgeSearch(const BitMatrix &slack, std::size_t maxSlack, Work &work)
      : slack_(slack), maxSlack_(maxSlack), work_(work) {}

  [[gnu::always_inline]] void run(const Indices &first, const Indices &second, Edges &edges) {
    work_.spend(first.size() * second.size() * words());
    Buffer<Bits, 64> packed;
    for (const std::uint32_t ray : second)
      packed.append(slack_[ray], words());
    Indices near(second.size());
    for (const std::uint32_t ray : first) {
      const Bits *own = slack_[ray];
      const std::size_t count = collectNear(own, packed.data(), second.size(), near.data());
      neighbours_.truncate(0);
      for (std::size_t i = 0; i < count; ++i)
        if (adjacent(ray, second[near[i]]))
          edges.push({ray, second[near[i]]});
    }
  }

private:
  std::size_t words() const { return Words != 0 ? Words : slack_.words(); }

  [[gnu::always_inline]] std::size_t countUnion(const Bits *a, const Bits *b) const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < words(); ++i)
      count += static_cast<std::size_t>(__builtin_popcountll(a[i] | b[i]));
    return count;
  }

  /// Lists the rows that pass the count with `own`, and returns their number.
  [[gnu::always_inline]] std::size_t collectNear(const Bits *own, const Bits *rows,
                                                 std::size_t size, std::uint32_t *out) const {
    const std::size_t limit = maxSlack_;
    std::size_t count = 0;
    for (std::size_t i = 0; i < size; ++i)
      if (countUnion(own, rows + i * words()) <= limit) [[unlikely]]
        out[count++] = static_cast<std::uint32_t>(i);
    return count;
  }

  [[gnu::always_inline]] bool adjacent(std::uint32_t first, std::uint32_t second) {
    const Bits *a = slack_[first], *b = slack_[second];
    const std::size_t both = countUnion(a, b);
    if (both == countUnion(a, a) + 1 || both == countUnion(b, b) + 1)
      return true;
    if (neighbours_.empty()) {
      work_.spend(slack_.size() * words());
      neighbours_.truncate(
          collectNear(a, slack_[0], slack_.size(), neighbours_.extend(slack_.size())));
    }
    work_.spend(neighbours_.size());
    for (const std::uint32_t third : neighbours_)
      if (third != first && third != second && liesOnFace(slack_[third], a, b))
        return false;
    return true;
  }

  bool liesOnFace(const Bits *ray, const Bits *a, const Bits *b) const {
    for (std::size_t i = 0; i < words(); ++i)
      if ((ray[i] & ~(a[i] | b[i])) != 0)
        return false;
    return true;
  }

  const BitMatrix &slack_;
  std::size_t maxSlack_;
  Work &work_;
  Indices neighbours_;
};

[[gnu::always_inline]] inline void search(const BitMatrix &slack, const Indices &first,
                                          const Indices &second, std::size_t maxSlack, Work &work,
                                          Edges &edges) {
  if (slack.words() == 1)
    EdgeSearch<1>(slack, maxSlack, work).run(first, second, edges);
  else
    EdgeSearch<0>(slack, maxSlack, work).run(first, second, edges);
}

#ifdef __x86_64__
[[gnu::target("popcnt")]] void searchWithPopcnt(const BitMatrix &slack, const Indices &first,
                                                const Indices &second, std::size_t maxSlack,
                                                Work &work, Edges &edges) {
  search(slack, first, second, maxSlack, work, edges);
}
#endif

} // namespace

Edges findEdges(const BitMatrix &slack, const Indices &first, const Indices &second,
                std::size_t maxSlack, Work &work) {
  Edges edges;
#ifdef __x86_64__
  if (__builtin_cpu_supports("popcnt")) {
    searchWithPopcnt(slack, first, second, maxSlack, work, edges);
    return edges;
  }
#endif
  search(slack, first, second, maxSlack, work, edges);
  return edges;
}

} // namespace numan::poly
