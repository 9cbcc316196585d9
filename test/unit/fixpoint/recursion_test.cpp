// The solver for recursion, against what mutually recursive functions really compute.
#include "numan/fixpoint/analyzer.h"
#include "unit/frontend/support.h"

#include <algorithm>
#include <random>

namespace numan::fixpoint {
namespace {

/// Function i calls two others on a smaller argument, and counts its calls in a global.
struct Recursion {
  static constexpr int count = 3, start = 6;
  struct Body {
    int first, second, added;
  };

  explicit Recursion(std::mt19937 random) {
    for (Body &body : bodies)
      body = {static_cast<int>(random() % count), static_cast<int>(random() % count),
              static_cast<int>(random() % 5) - 2};
  }

  int run(int index, int n) {
    calls += index;
    if (n <= 0)
      return index;
    const Body &body = bodies[index];
    const int first = run(body.first, n - 1);
    return (first + run(body.second, n - 2) + body.added) % 50;
  }

  /// Its first two assertions fail, and the last holds.
  std::string source() {
    using std::to_string;
    std::string text = "int calls, f0(int), f1(int), f2(int), any(void);\n";
    for (int i = 0; i < count; ++i)
      text += "int f" + to_string(i) + "(int n) { calls += " + to_string(i) +
              "; if (n <= 0) return " + to_string(i) + "; int a = f" + to_string(bodies[i].first) +
              "(n - 1); return (a + f" + to_string(bodies[i].second) + "(n - 2) + " +
              to_string(bodies[i].added) + ") % 50; }\n";
    const int result = run(0, start);
    return text + "int main(void) { int r = f0(" + to_string(start) +
           "); if (any()) assert(r != " + to_string(result) +
           "); if (any()) assert(calls != " + to_string(calls) + "); assert(r < 50); }\n";
  }

  std::array<Body, count> bodies;
  int calls = 0;
};

using RecursionSolver = test::Frontend;

TEST_F(RecursionSolver, CoversTheRealResultAndEffect) {
  for (unsigned seed = 0; seed < 24; ++seed) {
    options.files.clear();
    add("recursion.c", Recursion(std::mt19937(seed)).source());
    const ir::Program program = load();
    const auto main = std::ranges::find(program.functions, "main", &ir::Function::name);
    PassOptions pass{.inlineWork = seed % 2 * 1000, .recursionDepth = seed % 3};
    std::vector<bool> isProved;
    for (const Check &check : Analyzer(program).run(main - program.functions.begin(), pass).checks)
      if (check.kind == CheckKind::Assert)
        isProved.push_back(check.status == Status::Safe);
    EXPECT_EQ(isProved, (std::vector{false, false, true})) << seed;
  }
}

} // namespace
} // namespace numan::fixpoint
