#include "c/file_system.h"

#include "input/source_size.h"
#include "input/text_file.h"
#include "numan/frontend/load.h"

#include <llvm/Support/MemoryBuffer.h>

namespace numan::frontend::c {
namespace {

#include "installation.inc"

/// For code that sees _OPENMP where Clang's own header is not installed. C lets it call the other
/// functions undeclared.
constexpr const char *openMpHeader =
    "#pragma once\n"
    "typedef struct { void *opaque; } omp_lock_t, omp_nest_lock_t;\n"
    "double omp_get_wtime(void), omp_get_wtick(void);\n";

namespace vfs = llvm::vfs;
using OpenFile = llvm::ErrorOr<std::unique_ptr<vfs::File>>;

class DecodedFile : public vfs::File {
public:
  DecodedFile(const vfs::Status &status, std::string text)
      : status_(vfs::Status::copyWithNewSize(status, text.size())), text_(std::move(text)) {}

  llvm::ErrorOr<vfs::Status> status() override { return status_; }
  llvm::ErrorOr<std::unique_ptr<llvm::MemoryBuffer>> getBuffer(const llvm::Twine &name, int64_t,
                                                               bool, bool) override {
    return llvm::MemoryBuffer::getMemBufferCopy(text_, name);
  }
  std::error_code close() override { return {}; }

private:
  vfs::Status status_;
  std::string text_;
};

class DecodingFileSystem : public vfs::ProxyFileSystem {
public:
  explicit DecodingFileSystem(SourceNotes &notes)
      : ProxyFileSystem(vfs::createPhysicalFileSystem().release()), notes_(notes) {}

  llvm::ErrorOr<vfs::Status> status(const llvm::Twine &path) override {
    if (isSource(path))
      if (OpenFile file = openFileForRead(path))
        return (*file)->status();
    return ProxyFileSystem::status(path);
  }

  OpenFile openFileForRead(const llvm::Twine &path) override {
    const auto status = ProxyFileSystem::status(path);
    if (!status)
      return status.getError();
    if (!status->isRegularFile() && !status->isDirectory())
      return std::errc::not_supported; // A device or a pipe may never end.
    if (isSource(path) && status->getSize() > maxSourceBytes)
      return std::errc::file_too_large;
    OpenFile file = ProxyFileSystem::openFileForRead(path);
    if (!file || !isSource(path) || status->isDirectory())
      return file;
    const auto bytes = (*file)->getBuffer(path);
    if (!bytes)
      return bytes.getError();
    std::optional<DecodedText> decoded = decodeText((*bytes)->getBuffer().str());
    if (!decoded)
      return std::errc::illegal_byte_sequence;
    notes_.hasLatin1File |= decoded->wasLatin1;
    return std::make_unique<DecodedFile>(*status, std::move(decoded->text));
  }

private:
  /// Other files may be the data of an #embed, whose bytes must stay as they are.
  static bool isSource(const llvm::Twine &path) {
    return llvm::is_contained({".c", ".h", ".i", ".inc", ".inl", ".def"}, extensionOf(path.str()));
  }

  SourceNotes &notes_;
};

} // namespace

const char *clangProgramPath() { return clangProgram; }

llvm::IntrusiveRefCntPtr<vfs::FileSystem> makeFileSystem(const std::string &directory,
                                                         SourceNotes &notes) {
  const auto shipped = llvm::makeIntrusiveRefCnt<vfs::InMemoryFileSystem>();
  const std::string folder = shippedHeaderFolder;
  shipped->addFile(folder + "/numan.h", 0, llvm::MemoryBuffer::getMemBuffer(shippedHeaderText));
  shipped->addFile(folder + "/omp.h", 0, llvm::MemoryBuffer::getMemBuffer(openMpHeader));
  // The one header that glibc for x86-64 lacks to serve 32-bit x86 too.
  shipped->addFile(folder + "/gnu/stubs-32.h", 0, llvm::MemoryBuffer::getMemBuffer(""));
  const auto all = llvm::makeIntrusiveRefCnt<vfs::OverlayFileSystem>(
      llvm::makeIntrusiveRefCnt<DecodingFileSystem>(notes));
  all->pushOverlay(shipped);
  if (!directory.empty())
    if (const std::error_code error = all->setCurrentWorkingDirectory(directory))
      throw InputError(directory + ": can't compile in this folder: " + error.message());
  return all;
}

} // namespace numan::frontend::c
