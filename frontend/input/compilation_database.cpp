// Reads compile_commands.json, keeping of each command the flags that change what its file means.
#include "input/shell_words.h"
#include "input/text_file.h"
#include "numan/frontend/load.h"

#include <clang/Driver/Options.h>
#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Option/ArgList.h>
#include <llvm/Support/CommandLine.h>
#include <llvm/Support/JSON.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/StringSaver.h>
#include <llvm/TargetParser/Triple.h>

#include <filesystem>
#include <set>

namespace numan::frontend {
namespace {

using namespace clang::driver::options;
using Words = llvm::SmallVector<const char *, 64>;

bool bearsOnMeaning(const llvm::opt::Option &option) {
  const auto matches = [&](ID id) { return option.matches(id); };
  constexpr ID dropped[] = {OPT_include_pch, OPT_mllvm};
  constexpr ID kept[] = {OPT_D,
                         OPT_U,
                         OPT_undef,
                         OPT_I_Group,
                         OPT_clang_i_Group,
                         OPT_nostdinc,
                         OPT_nostdlibinc,
                         OPT__sysroot_EQ,
                         OPT_std_EQ,
                         OPT_ansi,
                         OPT_trigraphs,
                         OPT_pthread,
                         OPT_target,
                         OPT_m_Group,
                         OPT_fsigned_char,
                         OPT_fno_signed_char,
                         OPT_funsigned_char,
                         OPT_fno_unsigned_char,
                         OPT_fwrapv,
                         OPT_fno_wrapv,
                         OPT_fstrict_overflow,
                         OPT_fno_strict_overflow,
                         OPT_fshort_enums,
                         OPT_fno_short_enums,
                         OPT_fshort_wchar,
                         OPT_fpack_struct,
                         OPT_fpack_struct_EQ,
                         OPT_fms_extensions,
                         OPT_fgnu89_inline,
                         OPT_ffreestanding,
                         OPT_fno_builtin,
                         OPT_fno_builtin_,
                         OPT_fno_asm,
                         OPT_fblocks,
                         OPT_fPIC,
                         OPT_fpic,
                         OPT_fPIE,
                         OPT_fpie,
                         OPT_fno_PIC,
                         OPT_fno_pic,
                         OPT_fno_PIE,
                         OPT_fno_pie};
  return llvm::none_of(dropped, matches) && llvm::any_of(kept, matches);
}

/// What stands for a flag whose macros count, but not the code that it would generate.
std::vector<std::string> standInsFor(const llvm::opt::Arg &argument) {
  const auto is = [&](ID id) { return argument.getOption().matches(id); };
  if (is(OPT_fopenmp) || is(OPT_fopenmp_EQ))
    return {"-D_OPENMP=201511"};
  if (is(OPT_fno_openmp))
    return {"-U_OPENMP"};
  if (is(OPT_ffast_math) || is(OPT_Ofast))
    return {"-D__FAST_MATH__", "-D__FINITE_MATH_ONLY__"};
  if (is(OPT_fno_fast_math))
    return {"-U__FAST_MATH__", "-D__FINITE_MATH_ONLY__=0"};
  if (is(OPT_ffinite_math_only))
    return {"-D__FINITE_MATH_ONLY__"};
  if (is(OPT_fsanitize_EQ) && argument.containsValue("address"))
    return {"-D__SANITIZE_ADDRESS__"};
  if (is(OPT__SLASH_J))
    return {"-funsigned-char"};
  if (is(OPT__SLASH_std) && (argument.containsValue("c11") || argument.containsValue("c17")))
    return {std::string("-std=") + argument.getValue()};
  return {};
}

/// Whether it takes the flags of Microsoft's compiler.
bool isCl(llvm::StringRef compiler) {
  const std::string name = llvm::sys::path::stem(compiler, llvm::sys::path::Style::windows).lower();
  return name == "cl" || name.starts_with("clang-cl");
}

/// Whether a compiler's prefix is a triple, even one that Clang does not know.
bool namesTarget(llvm::StringRef prefix) {
  return llvm::Triple(prefix).getArch() != llvm::Triple::UnknownArch ||
         llvm::any_of(std::array{"-elf", "-none", "-unknown", "-linux", "-eabi"},
                      [&](const char *part) { return prefix.contains(part); });
}

/// A path for the loader of macOS, which is no response file.
bool isLoaderPath(llvm::StringRef word) {
  return llvm::is_contained({"@rpath", "@loader_path", "@executable_path"}, word.split('/').first);
}

/// `--target=arm-none-eabi` for `arm-none-eabi-gcc-12`; empty for a native compiler.
std::string targetFlagOf(llvm::StringRef compiler) {
  const llvm::StringRef name = llvm::sys::path::filename(compiler);
  for (llvm::StringRef suffix : {"-gcc", "-clang", "-cc"}) {
    const llvm::StringRef prefix = name.substr(0, name.rfind(suffix));
    if (prefix != name && namesTarget(prefix))
      return "--target=" + prefix.str();
  }
  return "";
}

bool isLauncher(llvm::StringRef program) {
  return program.contains('=') ||
         llvm::is_contained({"ccache", "sccache", "distcc", "icecc", "env"},
                            llvm::sys::path::filename(program));
}

struct Command {
  std::vector<std::string> flags;
  std::string language; ///< From -x.
  bool hasClFlags = false;

  void addFlags(llvm::ArrayRef<const char *> words) {
    unsigned missingIndex = 0, missingCount = 0;
    const llvm::opt::InputArgList arguments = clang::driver::getDriverOptTable().ParseArgs(
        words, missingIndex, missingCount,
        llvm::opt::Visibility(hasClFlags ? CLOption : ClangOption));
    Words forwarded;
    for (const llvm::opt::Arg *argument : arguments) {
      const llvm::opt::Option &option = argument->getOption();
      llvm::opt::ArgStringList spelt;
      if (option.matches(OPT_x))
        language = argument->getValue();
      else if (option.matches(OPT__SLASH_TC) || option.matches(OPT__SLASH_TP))
        language = option.matches(OPT__SLASH_TC) ? "c" : "c++";
      else if (option.matches(OPT_Wp_COMMA) || option.matches(OPT_Xpreprocessor) ||
               option.matches(OPT_Xclang))
        llvm::append_range(forwarded, argument->getValues());
      else if (bearsOnMeaning(option))
        argument->render(arguments, spelt);
      flags.insert(flags.end(), spelt.begin(), spelt.end());
      llvm::append_range(flags, standInsFor(*argument));
    }
    if (!forwarded.empty())
      addFlags(forwarded);
  }
};

/// The JSON parser recurses once for each open bracket.
bool isNestedTooDeeply(const std::string &text) {
  int depth = 0;
  bool isInString = false;
  for (std::size_t i = 0; i < text.size() && depth <= 64; ++i)
    if (text[i] == '\\')
      ++i;
    else if (text[i] == '"')
      isInString = !isInString;
    else if (!isInString)
      depth += (text[i] == '[' || text[i] == '{') - (text[i] == ']' || text[i] == '}');
  return depth > 64;
}

class DatabaseReader {
public:
  explicit DatabaseReader(std::string path) : path_(std::move(path)) {}

  CompilationDatabase read() {
    const std::string text = readTextFile(path_);
    if (isNestedTooDeeply(text))
      fail("is nested too deeply");
    llvm::Expected<llvm::json::Value> root = llvm::json::parse(text);
    if (!root)
      fail("is not JSON: " + llvm::toString(root.takeError()));
    if (!root->getAsArray())
      fail("is not a list of commands");
    for (const llvm::json::Value &entry : *root->getAsArray()) {
      ++number_;
      if (!entry.getAsObject())
        fail(fmt::format("entry {} is not an object", number_));
      readEntry(*entry.getAsObject());
    }
    return std::move(database_);
  }

private:
  [[noreturn]] void fail(const std::string &cause) const { throw InputError(path_ + ": " + cause); }

  std::string stringAt(const llvm::json::Object &entry, const char *key) const {
    const auto text = entry.getString(key);
    if (!text)
      fail(fmt::format("entry {} has no string '{}'", number_, key));
    return text->str();
  }

  Words split(const std::string &command) {
    Words words;
    llvm::StringSaver saver(memory_);
    llvm::cl::TokenizeWindowsCommandLine(command, saver, words);
    if (!words.empty() && isCl(words[0]))
      return words;
    const auto found = shellWords(command);
    if (!found)
      fail(fmt::format("entry {} has a command with an unclosed quote", number_));
    words.clear();
    for (const std::string &word : *found)
      words.push_back(saver.save(word).data());
    return words;
  }

  /// Without reading its response files, which only the commands for C need.
  static bool mayNameLanguage(const llvm::json::Object &entry) {
    const auto names = [](llvm::StringRef word) { return word.starts_with("-x") || word == "/TC"; };
    if (const llvm::json::Array *arguments = entry.getArray("arguments"))
      return llvm::any_of(*arguments, [&](const llvm::json::Value &argument) {
        return names(argument.getAsString().value_or(""));
      });
    return llvm::any_of(llvm::split(entry.getString("command").value_or(""), ' '), names);
  }

  Words wordsOf(const llvm::json::Object &entry, const std::string &directory) {
    Words words;
    llvm::StringSaver saver(memory_);
    if (const llvm::json::Array *arguments = entry.getArray("arguments")) {
      for (const llvm::json::Value &argument : *arguments) {
        if (!argument.getAsString())
          fail(fmt::format("entry {} has an argument that is not a string", number_));
        words.push_back(saver.save(*argument.getAsString()).data());
      }
    } else {
      words = split(stringAt(entry, "command"));
    }
    llvm::cl::ExpansionContext context(memory_, llvm::cl::TokenizeGNUCommandLine);
    if (llvm::Error error = context.setCurrentDir(directory).expandResponseFiles(words))
      fail(fmt::format("entry {}: {}", number_, llvm::toString(std::move(error))));
    for (const char *word : words)
      if (word[0] == '@' && !isLoaderPath(word))
        fail(fmt::format("entry {}: the response file '{}' can't be read", number_, word + 1));
    return words;
  }

  void readEntry(const llvm::json::Object &entry) {
    const std::string folder = std::filesystem::absolute(path_).parent_path().string();
    const std::string directory = resolvePath(folder, stringAt(entry, "directory"));
    const std::string file = resolvePath(directory, stringAt(entry, "file"));
    const bool isNamedC = file.ends_with(".c") || file.ends_with(".i");
    if (!isNamedC && !mayNameLanguage(entry))
      return addOther(file);
    const Words all = wordsOf(entry, directory);
    auto words = llvm::ArrayRef(all).drop_while(isLauncher);
    Command command;
    if (!words.empty() && words[0][0] != '-') {
      if (std::string target = targetFlagOf(words[0]); !target.empty())
        command.flags.push_back(std::move(target));
      command.hasClFlags = isCl(words[0]);
      words = words.drop_front();
    }
    command.addFlags(words);
    if (command.language != "c" &&
        !(isNamedC && llvm::is_contained({"", "cpp-output", "none"}, command.language)))
      return addOther(file);
    if (!isNamedC)
      command.flags.emplace_back("-xc");
    if (builds_.emplace(file, directory, command.flags).second)
      database_.files.push_back({file, std::move(command.flags), directory});
  }

  void addOther(const std::string &file) {
    if (others_.insert(file).second)
      database_.otherFiles.push_back(file);
  }

  std::string path_;
  unsigned number_ = 0;
  llvm::BumpPtrAllocator memory_;
  std::set<std::tuple<std::string, std::string, std::vector<std::string>>> builds_;
  std::set<std::string> others_;
  CompilationDatabase database_;
};

} // namespace

CompilationDatabase readCompilationDatabase(const std::string &path) {
  std::error_code error;
  const bool isFolder = std::filesystem::is_directory(path, error);
  return DatabaseReader(isFolder ? resolvePath(path, "compile_commands.json") : path).read();
}

} // namespace numan::frontend
