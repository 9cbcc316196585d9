#include "bitcode/read.h"

#include "bitcode/module_lowering.h"
#include "input/text_file.h"

#include <llvm/IR/DiagnosticInfo.h>
#include <llvm/IR/DiagnosticPrinter.h>
#include <llvm/IR/Verifier.h>
#include <llvm/IRReader/IRReader.h>
#include <llvm/Support/Compiler.h>
#include <llvm/Support/MemoryBufferRef.h>
#include <llvm/Support/SourceMgr.h>

#include <cerrno>
#include <csignal>
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace numan::frontend::bitcode {
namespace {

std::unique_ptr<llvm::Module> parse(const std::string &path, const std::string &bytes,
                                    llvm::LLVMContext &context) {
  llvm::SMDiagnostic error;
  auto module = llvm::parseIR(llvm::MemoryBufferRef(bytes, path), error, context);
  if (!module) {
    const std::string line = error.getLineNo() > 0 ? ':' + std::to_string(error.getLineNo()) : "";
    throw InputError(path + line + ": is not valid LLVM IR: " + excerpt(error.getMessage()));
  }
  std::string faults;
  llvm::raw_string_ostream out(faults);
  if (llvm::verifyModule(*module, &out))
    throw InputError(path + ": is not valid LLVM IR: " + excerpt(faults));
  return module;
}

/// LLVM would print what is wrong with the debug information, drop it all and go on.
void exitOnBrokenDebugInfo(const llvm::DiagnosticInfo *diagnostic, void *) {
  // Its kind is the same as that of the harmless notice of an old version.
  std::string text;
  llvm::raw_string_ostream out(text);
  llvm::DiagnosticPrinterRawOStream printer(out);
  diagnostic->print(printer);
  if (text.starts_with("ignoring invalid debug info"))
    _exit(1);
}

/// AddressSanitizer maps terabytes at the start, and so is over any limit on data.
constexpr bool hasShadowMemory = LLVM_ADDRESS_SANITIZER_BUILD;

/// LLVM's readers may crash or exit on damaged input, so a child process tries them first.
bool parserSurvives(const std::string &path, const std::string &bytes) {
  const pid_t child = fork();
  if (child == 0) {
    const rlimit noCore{0, 0}, data{rlim_t{8} << 30, rlim_t{8} << 30};
    setrlimit(RLIMIT_CORE, &noCore);
    if (!hasShadowMemory)
      setrlimit(RLIMIT_DATA, &data);
    for (int signal : {SIGSEGV, SIGBUS, SIGABRT, SIGILL, SIGFPE, SIGALRM})
      std::signal(signal, SIG_DFL);
    alarm(120);
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    try {
      llvm::LLVMContext context;
      context.setDiagnosticHandlerCallBack(exitOnBrokenDebugInfo);
      parse(path, bytes, context);
    } catch (const InputError &) {
      _exit(0); // The parent will find the same error.
    } catch (...) {
      _exit(1);
    }
    _exit(0);
  }
  int status = 0;
  while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
    ;
  return status == 0;
}

} // namespace

Unit read(const std::string &path, Points points) {
  const bool isText = extensionOf(path) == ".ll";
  const std::string bytes = isText ? readTextFile(path) : readBytes(path);
  if (bytes.empty())
    throw InputError(path + ": is empty");
  if (!isText && !bytes.starts_with("BC\xC0\xDE") && !bytes.starts_with("\xDE\xC0\x17\x0B"))
    throw InputError(path + ": is not LLVM bitcode");
  if (!parserSurvives(path, bytes))
    throw InputError(path + ": is not valid LLVM IR: it is damaged, or nested too deeply");
  return lowerGenerated(path, points,
                        [&](llvm::LLVMContext &context) { return parse(path, bytes, context); });
}

Unit lowerGenerated(const std::string &path, Points points, const Generator &generate) {
  llvm::LLVMContext context;
  context.setDiagnosticHandlerCallBack([](const llvm::DiagnosticInfo *, void *) {});
  const std::unique_ptr<llvm::Module> module = generate(context);
  module->setIsNewDbgInfoFormat(true);
  return ModuleLowering(*module, path, points).run();
}

} // namespace numan::frontend::bitcode
