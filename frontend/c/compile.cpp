#include "c/compile.h"

#include "bitcode/read.h"
#include "c/file_system.h"
#include "c/lower.h"
#include "c/token_watch.h"
#include "input/text_file.h"

#include <clang/AST/ASTConsumer.h>
#include <clang/Basic/DiagnosticLex.h>
#include <clang/Basic/DiagnosticSema.h>
#include <clang/CodeGen/CodeGenAction.h>
#include <clang/Frontend/CompilerInstance.h>
#include <clang/Frontend/TextDiagnosticPrinter.h>
#include <clang/Frontend/Utils.h>
#include <clang/Lex/HeaderSearchOptions.h>
#include <clang/Lex/Preprocessor.h>
#include <clang/Lex/PreprocessorOptions.h>
#include <fmt/core.h>
#include <llvm/IR/Module.h>

#include <exception>

namespace numan::frontend::c {
namespace {

constexpr int maxRawNesting = 2048;

/// The preprocessor needs quadratic space for nested macro calls, before any token is seen.
void refuseDeepParentheses(const std::string &path, const std::string &text) {
  int depth = 0, line = 1;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool isQuoted = i > 0 && (text[i - 1] == '\'' || text[i - 1] == '"');
    line += text[i] == '\n';
    if (text[i] == ')' || text[i] == ';')
      depth = text[i] == ';' ? 0 : std::max(depth - 1, 0);
    else if (text[i] == '(' && !isQuoted && ++depth > maxRawNesting)
      throw InputError(fmt::format("{}:{}: parentheses are nested too deeply", path, line));
  }
}

/// The common flags, with their paths made absolute if the file has a directory of its own.
std::vector<std::string> commonFlags(const InputFile &file, const LoadOptions &options) {
  std::vector<std::string> flags = options.clangFlags;
  for (std::size_t i = 0; i < flags.size() && !file.directory.empty(); ++i)
    for (std::string prefix :
         {"-I", "-isystem", "-iquote", "-idirafter", "-include", "-imacros", "--sysroot="}) {
      if (!flags[i].starts_with(prefix))
        continue;
      if (flags[i] == prefix && i + 1 < flags.size()) {
        prefix.clear();
        ++i;
      }
      llvm::SmallString<128> path(flags[i].substr(prefix.size()));
      if (llvm::sys::fs::exists(path) && !llvm::sys::fs::make_absolute(path))
        flags[i] = prefix + path.str().str();
      break;
    }
  return flags;
}

/// Keeps Clang's errors as text.
class ErrorLog : public clang::TextDiagnosticPrinter {
public:
  using TextDiagnosticPrinter::TextDiagnosticPrinter;

  void HandleDiagnostic(clang::DiagnosticsEngine::Level level,
                        const clang::Diagnostic &diagnostic) override {
    hasSourceError |= diagnostic.getLocation().isValid();
    hasOddMain |= diagnostic.getID() == clang::diag::err_main_arg_wrong ||
                  diagnostic.getID() == clang::diag::err_main_surplus_args ||
                  diagnostic.getID() == clang::diag::err_main_returns_nonint;
    lacksHeader |= diagnostic.getID() == clang::diag::err_pp_file_not_found;
    if (diagnostic.getID() == clang::diag::err_conflicting_types)
      noteConflict(diagnostic);
    TextDiagnosticPrinter::HandleDiagnostic(level, diagnostic);
  }

  bool hasSourceError = false;
  bool hasOddMain = false;
  bool lacksHeader = false;
  std::vector<std::string> conflicts; ///< The names that were declared with two types.

private:
  void noteConflict(const clang::Diagnostic &diagnostic) {
    if (diagnostic.getArgKind(0) == clang::DiagnosticsEngine::ak_nameddecl)
      conflicts.push_back(
          reinterpret_cast<const clang::NamedDecl *>(diagnostic.getRawArg(0))->getNameAsString());
    else if (diagnostic.getArgKind(0) == clang::DiagnosticsEngine::ak_declarationname)
      conflicts.push_back(
          clang::DeclarationName::getFromOpaqueInteger(diagnostic.getRawArg(0)).getAsString());
  }
};

std::string withShortLines(llvm::StringRef text) {
  constexpr std::size_t maxLength = 400;
  std::string result;
  for (llvm::StringRef line : llvm::split(text.rtrim(), '\n'))
    if (line.size() <= maxLength)
      result += '\n' + line.str();
    else if (!line.ltrim(" 0123456789").starts_with("|"))
      result += '\n' + excerpt(line);
  return result;
}

class Compiler {
public:
  Compiler(const InputFile &file, const LoadOptions &options)
      : file_(file), options_(options), path_(resolvePath(file.directory, file.path)),
        text_(readTextFile(path_)), ownFlags_(file.flags) {
    if (file.directory.empty() && text_.find_first_not_of(" \t\n") == std::string::npos)
      throw InputError(path_ + ": is empty");
    refuseDeepParentheses(path_, text_);
  }

  SourceNotes notes;

  /// Tries again, more leniently, after errors that GCC would not have given.
  void run(clang::FrontendAction &action) {
    std::string firstErrors;
    while (true) {
      std::string errors;
      llvm::raw_string_ostream out(errors);
      ErrorLog log(out, new clang::DiagnosticOptions);
      if (attempt(action, log))
        return;
      if (log.hasOddMain && !isFreestanding_)
        isFreestanding_ = true;
      else if (declareEarly(log.conflicts))
        firstErrors = firstErrors.empty() ? errors : firstErrors;
      else if (log.hasSourceError || std::erase_if(ownFlags_, isTuningFlag) == 0)
        throw InputError(
            path_ + ": does not compile" +
            withShortLines(log.conflicts.empty() || firstErrors.empty() ? errors : firstErrors) +
            (log.lacksHeader ? headerAdvice() : ""));
    }
  }

private:
  static bool isTuningFlag(const std::string &flag) {
    return flag.starts_with("-m") && flag != "-m32" && flag != "-m64" && flag != "-mx32";
  }

  /// GCC lets a function that was called before any declaration turn out to return nothing. Says
  /// whether any of the names is new.
  bool declareEarly(const std::vector<std::string> &names) {
    const std::size_t before = notes.calledEarly.size();
    notes.calledEarly.insert(names.begin(), names.end());
    return notes.calledEarly.size() > before;
  }

  std::string headerAdvice() const {
    if (!target_.isOSUnknown())
      return "";
    return fmt::format(
        "\nthe C library of {} is not the host's: name its headers with -isystem "
        "FOLDER or --sysroot=FOLDER, after --; the cross compiler lists them with -E -v -xc "
        "/dev/null",
        target_.str());
  }

  std::vector<std::string> commandLine() const {
    std::vector<std::string> words{clangProgramPath(), "-fsyntax-only", "-fbracket-depth=1024",
                                   "-ferror-limit=5", "-fcommon"};
    llvm::append_range(words, ownFlags_);
    llvm::append_range(words, commonFlags(file_, options_));
    words.insert(words.end(), {"-O0", "-g", "-ffp-contract=off", "-w", "-Wno-everything",
                               "-D__NUMAN__", "-idirafter", shippedHeaderFolder, "-x",
                               extensionOf(path_) == ".i" ? "cpp-output" : "c",
                               file_.path.starts_with('-') ? "./" + file_.path : file_.path});
    return words;
  }

  /// Output of GCC's preprocessor names types and attribute arguments that Clang lacks.
  void acceptGccOutput(clang::PreprocessorOptions &options) const {
    if (extensionOf(path_) != ".i")
      return;
    options.addMacroDef("__malloc__(...)=__malloc__");
    if (text_.find("typedef float _Float32") == std::string::npos)
      for (const char *macro : {"_Float32=float", "_Float64=double", "_Float32x=double",
                                "_Float64x=long double", "_Float128=long double"})
        options.addMacroDef(macro);
  }

  void adjust(clang::CompilerInvocation &invocation) const {
    invocation.getFrontendOpts().DisableFree = false;
    invocation.getCodeGenOpts().DisableFree = false;
    invocation.getCodeGenOpts().DisableLLVMPasses = true;
    invocation.getDependencyOutputOpts() = {};
    invocation.getDiagnosticOpts().DiagnosticSerializationFile.clear();
    if (isFreestanding_)
      invocation.getLangOpts().Freestanding = true;
    acceptGccOutput(invocation.getPreprocessorOpts());
    const llvm::Triple target(invocation.getTargetOpts().Triple);
    // As arm-none-eabi-gcc does.
    if ((target.isARM() || target.isThumb()) && target.isOSUnknown() &&
        !llvm::is_contained(commandLine(), "-fno-short-enums"))
      invocation.getLangOpts().ShortEnums = true;
    if (target.getArch() == llvm::Triple::x86 && target.isOSLinux())
      invocation.getHeaderSearchOpts().AddPath("/usr/include/x86_64-linux-gnu",
                                               clang::frontend::After, false, false);
  }

  bool attempt(clang::FrontendAction &action, ErrorLog &log) {
    const std::vector<std::string> words = commandLine();
    std::vector<const char *> arguments;
    for (const std::string &word : words)
      arguments.push_back(word.c_str());
    const auto files = makeFileSystem(file_.directory, notes);
    const auto diagnostics =
        clang::CompilerInstance::createDiagnostics(new clang::DiagnosticOptions, &log, false);
    diagnostics->setIgnoreAllWarnings(true);
    std::shared_ptr<clang::CompilerInvocation> invocation =
        clang::createInvocation(arguments, {diagnostics, files});
    if (!invocation || diagnostics->hasErrorOccurred())
      return false;
    adjust(*invocation);
    target_ = llvm::Triple(invocation->getTargetOpts().Triple);
    clang::CompilerInstance compiler;
    compiler.setInvocation(std::move(invocation));
    compiler.createDiagnostics(&log, false);
    compiler.createFileManager(files);
    compiler.setVerboseOutputStream(std::make_unique<llvm::raw_null_ostream>());
    return compiler.ExecuteAction(action) && !compiler.getDiagnostics().hasErrorOccurred();
  }

  const InputFile &file_;
  const LoadOptions &options_;
  std::string path_, text_;
  std::vector<std::string> ownFlags_;
  llvm::Triple target_;
  bool isFreestanding_ = false;
};

/// Hands a tree without errors to a callback, whose exceptions must not pass through Clang.
class TreeAction : public clang::ASTFrontendAction {
public:
  using Callback = std::function<void(clang::ASTContext &)>;
  TreeAction(SourceNotes &notes, Callback callback)
      : notes_(notes), callback_(std::move(callback)) {}

  std::exception_ptr failure;

private:
  struct Consumer : clang::ASTConsumer {
    explicit Consumer(TreeAction &action) : action(action) {}
    void HandleTranslationUnit(clang::ASTContext &ast) override {
      try {
        if (!action.getCompilerInstance().getDiagnostics().hasErrorOccurred())
          action.callback_(ast);
      } catch (...) {
        action.failure = std::current_exception();
      }
    }
    TreeAction &action;
  };

  std::unique_ptr<clang::ASTConsumer> CreateASTConsumer(clang::CompilerInstance &compiler,
                                                        llvm::StringRef) override {
    clang::Preprocessor &preprocessor = compiler.getPreprocessor();
    for (const std::string &name : notes_.calledEarly)
      preprocessor.setPredefines(preprocessor.getPredefines() + "\nvoid " + name + "();\n");
    watchTokens(preprocessor, notes_);
    return std::make_unique<Consumer>(*this);
  }

  SourceNotes &notes_;
  Callback callback_;
};

} // namespace

Unit compile(const InputFile &file, const LoadOptions &options) {
  Compiler compiler(file, options);
  Unit unit;
  TreeAction action(compiler.notes, [&](clang::ASTContext &ast) {
    unit = lower(ast, file, compiler.notes, options.points);
  });
  compiler.run(action);
  if (action.failure)
    std::rethrow_exception(action.failure);
  return unit;
}

Unit compileThroughIr(const InputFile &file, const LoadOptions &options) {
  return bitcode::lowerGenerated(resolvePath(file.directory, file.path), options.points,
                                 [&](llvm::LLVMContext &context) {
                                   clang::EmitLLVMOnlyAction action(&context);
                                   Compiler(file, options).run(action);
                                   return action.takeModule();
                                 });
}

} // namespace numan::frontend::c
