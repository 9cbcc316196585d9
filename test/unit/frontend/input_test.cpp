// Files as people save them, bad input, and compilation databases.
#include "support.h"

namespace numan::test {
namespace {

std::string repeated(const std::string &text, int count) {
  std::string result;
  while (count-- > 0)
    result += text;
  return result;
}

TEST_F(Frontend, EncodingsGiveTheCleanFile) {
  const std::string clean = "int a[2];\n/* \xC3\xA9 */ int f() { return a[1]; }\n";
  const std::string latin1 = "int a[2];\n/* \xE9 */ int f() { return a[1]; }\n";
  std::string crlf, cr, little = "\xFF\xFE", big;
  for (char c : clean) {
    crlf += c == '\n' ? std::string("\r\n") : std::string(1, c);
    cr += c == '\n' ? '\r' : c;
  }
  for (char c : latin1) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  for (const std::string &saved : {clean, "\xEF\xBB\xBF" + clean, latin1, crlf, cr, little, big}) {
    write("b.h", saved);
    add("A.C", "#include \"b.h\"");
    const ir::Program program = load();
    EXPECT_EQ(program.sites.at(0).position, (ir::Position{1, 2, 27}));
    EXPECT_EQ(program.files.at(1).text, clean);
  }
}

TEST_F(Frontend, BadFilesAreNamedWithTheirCause) {
  const std::string bitcode =
      compile(write("x.c", "int f() { return 1; }"), "-c -emit-llvm", "x.bc");
  std::filesystem::resize_file(bitcode, 1000);
  options.files = {{bitcode}};
  EXPECT_TRUE(has(refusal(), "x.bc: is not valid LLVM IR"));
  options.files = {{folder}};
  EXPECT_TRUE(has(refusal(), "is a folder"));
  options.files = {{"missing.c"}};
  EXPECT_TRUE(has(refusal(), "missing.c: can't be read"));
  const std::string cases[][3] = {
      {"a.c", "", "a.c: is empty"},
      {"a.c",
       std::string("\x7F"
                   "ELF\0\0",
                   6),
       "a.c: holds binary data"},
      {"a.c", "int f( {", "a.c:1:8: error:"},
      {"a.bc", "text", "a.bc: is not LLVM bitcode"},
      {"a.ll", "define", "a.ll:1: is not valid LLVM IR"},
      {"a.ll", "define void @f() { %a = add i8 %a, 1\n ret void }", "a.ll: is not valid LLVM IR"},
      {"a.fst", "model m { var x; states s; transition t := { from := q;",
       "a.fst:1:54: 'q' is not"},
      {"a.txt", "int x;", "a.txt: unknown kind of file"}};
  for (const auto &[name, bytes, message] : cases) {
    add(name, bytes);
    EXPECT_TRUE(has(refusal(), message));
  }
}

TEST_F(Frontend, DeepNestingIsRefused) {
  for (const char *step :
       {"(", "{", "!", "x+", "x,", "x=", "x?x:", "(int)", "if(x)", "if(x);else "}) {
    add("a.c", "void f(int x) {" + repeated(step, 100'000) + "x;}");
    const std::string message = refusal();
    EXPECT_TRUE(has(message, "deep") || has(message, "nesting")) << step << message;
    EXPECT_LT(message.size(), 3000U);
  }
  add("a.fst",
      "model m { var x; states s; } strategy s { Region init := {" + repeated("(", 100'000));
  EXPECT_TRUE(has(refusal(), "nested"));
  EXPECT_TRUE(has(lowered("int f(int x) { return " + repeated("x+", 1000) + "x; }"), "return"));
}

TEST_F(Frontend, ConflictsAndFailedUnits) {
  add("a.c", "int g = 1;");
  add("b.c", "int g = 2;");
  EXPECT_TRUE(has(refusal(), "b.c: 'g' is defined here and in"));
  add("a.c", "int f(); int main() { return f(); }");
  add("b.c", "int f() { oops }");
  options.keepGoing = true;
  EXPECT_EQ(frontend::load(options).failedUnits.size(), 1U);
  add("c.c", "int main() { return 0; }");
  add("d.c", "int f() { return 0; }");
  EXPECT_THROW(frontend::load(options), frontend::SeveralMains);
  options.programPerMain = true;
  const frontend::LoadResult result = frontend::load(options);
  EXPECT_EQ(result.program.files.size(), 2U);
  EXPECT_EQ(result.furtherPrograms.at(0).files.size(), 1U);
}

TEST_F(Frontend, CompilationDatabases) {
  write("a.c", "#include <b.h>\nint a[N][M];");
  write("b.h", "#define M 2");
  write("more.rsp", "-I . -Werror");
  write("compile_commands.json", R"([
    {"directory": ".", "file": "a.c", "command":
     "ccache arm-none-eabi-gcc -O2 -fconserve-stack -mcpu=none @more.rsp \"-DN=1 + 2\" -MD -MF a.d -c a.c"},
    {"directory": ".", "file": "x.cpp", "arguments": ["c++", "x.cpp"]}])");
  const frontend::CompilationDatabase database = frontend::readCompilationDatabase(folder);
  ASSERT_EQ(database.files.size(), 1U);
  EXPECT_EQ(database.otherFiles, std::vector{folder + "/x.cpp"});
  options.files = database.files;
  const ir::Program program = load();
  EXPECT_EQ(program.pointerBits, 32U);
  EXPECT_EQ(program.objects.at(0).size, 24U);
  for (const std::string &bad : {std::string("{}"), std::string("[{}]"), repeated("[", 100'000)})
    EXPECT_THROW(frontend::readCompilationDatabase(write("bad.json", bad)), frontend::InputError);
}

} // namespace
} // namespace numan::test
