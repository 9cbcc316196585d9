// Reads compile_commands.json, keeping of each command the flags that change what its file means.
#include "input/text_file.h"
#include "numan/frontend/load.h"

#include <clang/Driver/Options.h>
#include <fmt/core.h>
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
                         OPT_fblocks};
  return llvm::none_of(dropped, matches) && llvm::any_of(kept, matches);
}

/// `--target=arm-none-eabi` for `arm-none-eabi-gcc-12`; empty for a native compiler.
std::string targetFlagOf(llvm::StringRef compiler) {
  const llvm::StringRef name = llvm::sys::path::filename(compiler);
  for (llvm::StringRef suffix : {"-gcc", "-clang", "-cc"}) {
    const llvm::StringRef prefix = name.substr(0, name.rfind(suffix));
    if (prefix != name && llvm::Triple(prefix).getArch() != llvm::Triple::UnknownArch)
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

  void addFlags(llvm::ArrayRef<const char *> words) {
    unsigned missingIndex = 0, missingCount = 0;
    const llvm::opt::InputArgList arguments = clang::driver::getDriverOptTable().ParseArgs(
        words, missingIndex, missingCount, llvm::opt::Visibility(ClangOption));
    Words forwarded;
    for (const llvm::opt::Arg *argument : arguments) {
      const llvm::opt::Option &option = argument->getOption();
      llvm::opt::ArgStringList spelt;
      if (option.matches(OPT_x))
        language = argument->getValue();
      else if (option.matches(OPT_Wp_COMMA) || option.matches(OPT_Xpreprocessor) ||
               option.matches(OPT_Xclang))
        llvm::append_range(forwarded, argument->getValues());
      else if (bearsOnMeaning(option))
        argument->render(arguments, spelt);
      flags.insert(flags.end(), spelt.begin(), spelt.end());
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
      llvm::cl::TokenizeGNUCommandLine(stringAt(entry, "command"), saver, words);
    }
    llvm::cl::ExpansionContext context(memory_, llvm::cl::TokenizeGNUCommandLine);
    if (llvm::Error error = context.setCurrentDir(directory).expandResponseFiles(words))
      fail(fmt::format("entry {}: {}", number_, llvm::toString(std::move(error))));
    for (const char *word : words)
      if (word[0] == '@')
        fail(fmt::format("entry {}: the response file '{}' can't be read", number_, word + 1));
    return words;
  }

  void readEntry(const llvm::json::Object &entry) {
    const std::string folder = std::filesystem::absolute(path_).parent_path().string();
    const std::string directory = resolvePath(folder, stringAt(entry, "directory"));
    const std::string file = resolvePath(directory, stringAt(entry, "file"));
    if (!seen_.insert(file).second)
      return;
    if (!file.ends_with(".c") && !file.ends_with(".i"))
      return database_.otherFiles.push_back(file);
    const Words all = wordsOf(entry, directory);
    auto words = llvm::ArrayRef(all).drop_while(isLauncher);
    Command command;
    if (!words.empty() && words[0][0] != '-') {
      if (std::string target = targetFlagOf(words[0]); !target.empty())
        command.flags.push_back(std::move(target));
      words = words.drop_front();
    }
    command.addFlags(words);
    if (llvm::is_contained({"", "c", "cpp-output", "none"}, command.language))
      database_.files.push_back({file, std::move(command.flags), directory});
    else
      database_.otherFiles.push_back(file);
  }

  std::string path_;
  unsigned number_ = 0;
  llvm::BumpPtrAllocator memory_;
  std::set<std::string> seen_;
  CompilationDatabase database_;
};

} // namespace

CompilationDatabase readCompilationDatabase(const std::string &path) {
  std::error_code error;
  const bool isFolder = std::filesystem::is_directory(path, error);
  return DatabaseReader(isFolder ? resolvePath(path, "compile_commands.json") : path).read();
}

} // namespace numan::frontend
