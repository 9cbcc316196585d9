// The entry to the lowering of Clang's syntax tree.
#pragma once

#include "c/source_notes.h"
#include "cfg/unit.h"
#include "numan/frontend/load.h"

namespace clang {
class ASTContext;
}

namespace numan::frontend::c {

Unit lower(clang::ASTContext &ast, const InputFile &file, const SourceNotes &notes, Points points);

} // namespace numan::frontend::c
