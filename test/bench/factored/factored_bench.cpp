// What factoring saves: one loop analysed beside ever more variables that it does not touch.
#include "numan/factored.h"
#include "support/cpu_time.h"

#include <fmt/core.h>

#include <string>
#include <vector>

namespace numan {
namespace {

const Variable i(0), j(1), k(2), n(3);

/// Pairs of related variables, as earlier code would leave them.
Factored surroundings(const Factored &top, Dim pairs) {
  Factored state = top;
  for (Dim pair = 0; pair < pairs; ++pair) {
    const Variable low(10 + 2 * pair), high(11 + 2 * pair);
    state.assume(low >= 0);
    state.assume(low <= high);
  }
  return state;
}

/// `for (i = j = k = 0; i < n; ++i) if (...) ++j; else ++k;`, with 0 <= n <= 100.
Factored analyseLoop(Factored entry) {
  entry.assignRange(n, Interval::closed(0, 100));
  for (const Variable counter : {i, j, k})
    entry.assign(counter, 0);
  const auto nextAfter = [&](Factored state) {
    state.assume(i < n);
    Factored other = state;
    state.assign(j, j + 1);
    other.assign(k, k + 1);
    state.join(other);
    state.assign(i, i + 1);
    state.join(entry);
    return state;
  };
  const std::vector<Constraint> thresholds = {i <= n, i <= 100};
  Factored head = nextAfter(entry);
  for (Factored next = nextAfter(head); !head.includes(next); next = nextAfter(head))
    head.widen(next, thresholds);
  return nextAfter(head);
}

struct Measure {
  double microseconds;
  bool boundsCounter;
};

Measure measure(const std::string &domain, bool factored, Dim pairs) {
  const Factored entry =
      surroundings(Factored(DomainKind::parse(domain), {.integers = true}, {factored}), pairs);
  return {test::microsecondsPerCall([&] { analyseLoop(entry); }),
          analyseLoop(entry).bounds(i) == Interval::closed(0, 100)};
}

int run() {
  bool correct = true;
  fmt::print("{:16}{:>12}{:>22}{:>24}\n", "one loop", "alone, us", "10,000 pairs / alone",
             "8 pairs: whole / split");
  for (const char *domain :
       {"box", "oct", "tvpi", "par-box", "poly", "poly+grid", "powerset(box)", "powerset(poly)"}) {
    const Measure alone = measure(domain, true, 0), many = measure(domain, true, 10000),
                  split = measure(domain, true, 8), whole = measure(domain, false, 8);
    const bool right = alone.boundsCounter && many.boundsCounter && whole.boundsCounter;
    correct = correct && right;
    fmt::print("{:16}{:12.1f}{:22.2f}{:24.2f}{}\n", domain, alone.microseconds,
               many.microseconds / alone.microseconds, whole.microseconds / split.microseconds,
               right ? "" : "  WRONG BOUNDS");
  }
  return correct ? 0 : 1;
}

} // namespace
} // namespace numan

int main() { return numan::run(); }
