// The files as Clang sees them: decoded, and with numan's own headers added.
#pragma once

#include "c/source_notes.h"

#include <llvm/Support/VirtualFileSystem.h>

#include <string>

namespace numan::frontend::c {

inline constexpr const char *shippedHeaderFolder = "/<numan>";

/// The path from which Clang's driver finds its resource folder and the system's headers.
const char *clangProgramPath();

/// Relative paths start from `directory`, if it is not empty. Throws InputError.
llvm::IntrusiveRefCntPtr<llvm::vfs::FileSystem> makeFileSystem(const std::string &directory,
                                                               SourceNotes &notes);

} // namespace numan::frontend::c
