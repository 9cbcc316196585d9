// What the readers make of good input.
#include "interpreter.h"
#include "support.h"

namespace numan::test {
namespace {

const std::string semantics = PROGRAMS "/semantics.c";

void expectAllAssertionsHold(const ir::Program &program) {
  const Execution execution = execute(program);
  ASSERT_EQ(execution.failure, ir::none)
      << "line " << program.sites[execution.failure].position.line;
  EXPECT_EQ(execution.result, 0);
  for (ir::SiteId id = 0; id < program.sites.size(); ++id)
    if (program.sites[id].kind == ir::Site::Assertion) {
      EXPECT_TRUE(execution.assertions.contains(id)) << program.sites[id].text;
    }
}

TEST_F(Frontend, CRunsAsItDoesNatively) {
  ASSERT_EQ(std::system(("'" + compile(semantics, "", "native") + "'").c_str()), 0);
  options.points = frontend::Points::All;
  options.files = {{semantics}};
  expectAllAssertionsHold(load());
}

TEST_F(Frontend, IrRunsAsItDoesNatively) {
  options.points = frontend::Points::All;
  options.files = {{compile(semantics, "-S -emit-llvm -g", "debug.ll")}};
  expectAllAssertionsHold(load());
  options.files = {{compile(semantics, "-c -emit-llvm -O1", "optimised.bc")}};
  EXPECT_EQ(execute(load()).failure, ir::none);
}

TEST_F(Frontend, StructsPassBetweenCAndIr) {
  const std::string type = "struct s { int a, b; long c; };";
  const std::string callee =
      write("f.c", type + "struct s f(struct s v) { v.b += v.a; return v; }");
  options.files = {{compile(callee, "-S -emit-llvm", "f.ll")}};
  add("main.c", type + "struct s f(struct s); int main() { return f((struct s){2, 3}).b; }");
  EXPECT_EQ(execute(load()).result, 5);
}

TEST_F(Frontend, FoldingHidesNoCheck) {
  for (const char *body : {"return g.a[5];", "return w[1][20];", "return 1 / 0;", "assert(0);",
                           "return w[0][-1] * 0;", "(void)w[3][0];", "return *&w[0][21];"}) {
    const ir::Program program =
        load("#include <assert.h>\nstruct { int a[5], b; } g; int w[3][20]; int main() {" +
             std::string(body) + "}");
    EXPECT_NE(execute(program).failure, ir::none) << body;
  }
  EXPECT_TRUE(has(lowered("int f() { return 2147483647 + 1; }"), "2147483647 +! 1"));
  EXPECT_TRUE(has(lowered("int f() { return 1 << 31; }"), "1 <<! 31"));
}

TEST_F(Frontend, EndPointersAndTrailingArraysAreAllowed) {
  const ir::Program program =
      load("struct t { int n; char tail[1]; }; char room[9]; int a[4];"
           "int main() { return ((struct t *)room)->tail[3] + (&a[4] - a); }");
  EXPECT_EQ(execute(program).result, 4);
}

TEST_F(Frontend, FlexibleArraysHaveAStart) {
  EXPECT_NE(execute(load("struct { int n, d[]; } f; int main() { return f.d[-1]; }")).failure,
            ir::none);
}

TEST_F(Frontend, SectionsRegisterConstructors) {
  const std::string source =
      "int g; static void set(void) { g = 4; } int main() { return g; }"
      "__attribute__((section(\".init_array\"), used)) static void (*p)(void) = set;";
  EXPECT_EQ(execute(load(source)).result, 4);
  options.files = {{compile(write("b.c", source), "-S -emit-llvm", "b.ll")}};
  EXPECT_EQ(execute(load()).result, 4);
}

TEST_F(Frontend, ExpressionsStayWhole) {
  const std::string text = lowered("void f(char *out, char *in, int k, int x) {"
                                   "out[k++] = *in++; x = k > 0 && k < 9; }");
  EXPECT_TRUE(has(text, "store.i8!(out + sext.i64(k - 1), load.i8!(in + -1))"));
  EXPECT_TRUE(has(text, "x = zext.i32(k < 9)"));
  EXPECT_FALSE(has(text, "%"));
}

TEST_F(Frontend, OneSiteForEachSourceExpression) {
  const ir::Program program = load("#define AT(i) m[i][0]\nunsigned m[2][3];\n"
                                   "void f(int r) {\n  m[r][1]++; AT(r) = 0; }");
  ASSERT_EQ(program.sites.size(), 2U);
  EXPECT_EQ(program.sites[0].text, "m[r][1]");
  EXPECT_EQ(program.sites[0].subject, "m");
  EXPECT_EQ(program.sites[0].position, (ir::Position{0, 4, 3}));
  EXPECT_EQ(program.sites[0].length, 7U);
  EXPECT_EQ(program.sites[1].text, "AT(r)");
}

TEST_F(Frontend, PointsListWhatIsInScope) {
  options.points = frontend::Points::Loops;
  const std::string text = lowered("int g, unused; void f(int n) { float x;\n"
                                   "for (int i = 0; i < n; i++) { int n = g;\n"
                                   "while (n--); } }");
  EXPECT_TRUE(has(text, "point loop 2:1 [g, n, i]"));
  EXPECT_TRUE(has(text, "point loop 3:1 [g, i, n]"));
  EXPECT_TRUE(has(text, "point exit 3:16 [g, n]"));
}

TEST_F(Frontend, ContractsAreRead) {
  const std::string text = lowered(R"(#include <numan.h>
    #include <string.h>
    void a(int n, int p[n], int q[static 8], int hint[4]);
    __attribute__((access(write_only, 1, 2), nonnull)) void b(short *p, int n);
    void c(char *p, int n) numan_requires(n >= 0 && n < numan_len(p));
    struct v { int n; int d[] __attribute__((counted_by(n))); };
    int f(struct v *v) { a(0, 0, 0, 0); b(0, 0); c(0, 0); return v->d[2] + strlen(""); })");
  for (const char *part : {"sext.i64(n) <= (bytes_left.i64(p) / 4)  // n <= len(p)", "8 <= len(q)",
                           "(bytes_left.i64(p) / 2)", "p != NULL", "// n >= 0", "// n < len(p)",
                           "index.i64!(2, sext.i64(load.i32(v)))"})
    EXPECT_TRUE(has(text, part));
  EXPECT_FALSE(has(text, "len(hint)"));
  EXPECT_FALSE(has(text, "function strlen"));
}

TEST_F(Frontend, ExtensionsAreLoweredForEveryTarget) {
  for (const char *target : {"x86_64-linux-gnu", "i386-linux-gnu", "powerpc64-linux-gnu"}) {
    options.clangFlags = {std::string("--target=") + target};
    options.files = {{PROGRAMS "/extensions.c"}};
    EXPECT_TRUE(has(frontend::printText(load()), "function everything"));
  }
  for (const char *level : {"-O0 -g", "-O2"}) {
    options.files = {
        {compile(PROGRAMS "/extensions.c", std::string("-c -emit-llvm ") + level, "e.bc")}};
    EXPECT_TRUE(has(frontend::printText(load()), "function everything"));
  }
}

TEST_F(Frontend, TheSurroundingsKeepTheInvariantsOfAProgram) {
  const std::string root = PROGRAMS "/../../../../";
  options.clangFlags = {"-I" + root + "test/lit/libc/Inputs", "-isystem",
                        root + "test/lit/system/Inputs"};
  for (const std::string file : {"libc/posix.c", "system/user_models.c", "system/interleaving.c",
                                 "system/header_functions.c"}) {
    options.files.push_back({root + "test/lit/" + file});
    EXPECT_FALSE(load().functions.empty());
  }
  options.clangFlags = {"--target=thumbv7m-none-eabi"};
  options.files.push_back({root + "docs/examples/serial.c"});
  EXPECT_EQ(load().interruptHandlers.size(), 1U);
}

TEST_F(Frontend, OldCIsAccepted) {
  EXPECT_EQ(execute(load("x; f(a) { return a + x; } main(float n) { x = 2; return g(3); }"
                         "g(a) { return f(a); }"))
                .result,
            5);
}

TEST_F(Frontend, LinkingFollowsStrengthOnAnyNumberOfThreads) {
  std::string first;
  for (unsigned threads : {1, 3}) {
    options.threads = threads;
    add("a.c", "int t[2]; static int s() { return 1; } __attribute__((weak)) int f() { return 9; }"
               "extern int g; int main() { return s() + f() + g + t[1]; }");
    add("b.c", "static int s() { return 20; } int f() { return s(); } int t[2] = {0, 4000};");
    add("c.c", "int g = 300;");
    const ir::Program program = load();
    EXPECT_EQ(execute(program).result, 4321);
    first = first.empty() ? frontend::printText(program) : first;
    EXPECT_EQ(frontend::printText(program), first);
  }
}

TEST_F(Frontend, FastActionsAreSimultaneous) {
  add("m.FST", "model m { var x, y, z; states a, b;"
               "transition s := { from := a; to := a; guard := !(x < 2y || z = 0); action := x' = "
               "y, y' = x; };"
               "transition t := { from := a; to := b; guard := true; action := x' = 1, z' = x; }; }"
               "strategy s { Region init := { state = a && x = 0 }; }");
  const ir::Program program = load();
  const std::string text = frontend::printText(program);
  EXPECT_TRUE(has(text, "assume (2 * y) <= x\n  assume z != 0\n  %3 = y\n  y = x\n  x = %3"));
  EXPECT_TRUE(has(text, "z = x\n  x = 1"));
  EXPECT_TRUE(has(text, "point location a [x, y, z]\n  goto b4, b3"));
}

TEST_F(Frontend, DotEscapesNames) {
  add("a.ll", "define void @\"a\\22b\\0A\"() { ret void }");
  EXPECT_TRUE(has(frontend::printDot(load()), "a\\\"b?()"));
}

TEST_F(Frontend, TheVerifierSeesABrokenProgram) {
  ir::Program program = load("int f(int x) { return x + 1; }");
  program.exprs.back().type.bits = 8;
  EXPECT_FALSE(frontend::verify(program).empty());
}

} // namespace
} // namespace numan::test
