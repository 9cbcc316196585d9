// Watches the tokens on their way to Clang's parser.
#pragma once

#include "c/source_notes.h"

namespace clang {
class Preprocessor;
}

namespace numan::frontend::c {

/// Ends the parse with an error before it builds a tree too deep to walk, and notes the `access`
/// attributes, which Clang discards.
void watchTokens(clang::Preprocessor &preprocessor, SourceNotes &notes);

} // namespace numan::frontend::c
