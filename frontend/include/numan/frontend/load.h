// Reads C, LLVM IR and FAST files into one Program, and prints it.
#pragma once

#include "numan/frontend/program.h"

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace numan::frontend {

/// Input that can't be used. The message names the file and the cause, and may have several lines.
class InputError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

struct InputFile {
  std::string path;               ///< Ends in .c, .i, .ll, .bc, .fst or .fst2, in either case.
  std::vector<std::string> flags; ///< For Clang, before the common ones.
  std::string directory; ///< Where the path and the flags start from; empty for the current one.
};

/// Where invariants are to be reported. A FAST model always has a point for each location.
enum class Points : std::uint8_t {
  None,
  Loops, ///< Loop tests and function exits.
  All,   ///< Statements too.
};

struct LoadOptions {
  std::vector<InputFile> files;
  /// For every C file: -I, -D, -std=, --target= and any other. Relative paths in them start from
  /// the current directory.
  std::vector<std::string> clangFlags;
  Points points = Points::None;
  unsigned threads = 1;
  /// Leaves out the files that can't be read or compiled, as long as one can.
  bool keepGoing = false;
  /// Several files that define `main` give a program each, of that file and the files that it
  /// needs, and not a SeveralMains error. So does each choice among several definitions of a
  /// symbol.
  bool programPerMain = false;
  /// Whether a pointer that is made from a member array is confined to it.
  bool memberBounds = true;
  std::vector<ir::AddressRange> deviceMemory;
};

struct FailedUnit {
  std::string path;
  std::string message;
};

struct LoadResult {
  ir::Program program;
  std::vector<ir::Program> furtherPrograms; ///< Only with LoadOptions::programPerMain.
  std::vector<FailedUnit> failedUnits;
};

/// Two files define `main`, so they belong to different programs.
class SeveralMains : public InputError {
public:
  SeveralMains(const std::string &message, std::vector<std::string> files)
      : InputError(message), files(std::move(files)) {}
  std::vector<std::string> files; ///< Every file that defines it.
};

/// Compiles and links the files. The result does not depend on the number of threads.
/// Throws InputError.
LoadResult load(const LoadOptions &options);

/// The program of one FAST model, whose text is `text`. Throws InputError.
ir::Program readAutomaton(const std::string &path, std::string text);

struct CompilationDatabase {
  /// The C files, once for each way to build them, in the database's order, with absolute paths,
  /// and with only the flags that Clang knows and that bear on a program's meaning.
  std::vector<InputFile> files;
  std::vector<std::string> otherFiles; ///< Those in other languages.
};

/// Reads `path`, or the compile_commands.json in it if it is a folder. Throws InputError.
CompilationDatabase readCompilationDatabase(const std::string &path);

/// A text file as UTF-8 with \n line ends and no byte-order mark, whether it was saved as UTF-8,
/// UTF-16 or Latin-1, with LF, CRLF or CR. Throws InputError if it is missing, unreadable, a
/// folder, binary or too large. An empty file gives an empty string.
std::string readTextFile(const std::string &path);

std::string printText(const ir::Program &program);
std::string printDot(const ir::Program &program);
/// One line for each statement, then one for the terminator.
std::vector<std::string> printBlock(const ir::Program &program, const ir::Block &block);
std::string printExpr(const ir::Program &program, ir::ExprId expr);

/// The invariants of program.h that `program` breaks, one message each.
std::vector<std::string> verify(const ir::Program &program);

} // namespace numan::frontend
