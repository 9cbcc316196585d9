// The table of library functions whose behaviour is known. To add one, write its model in the file
// of its header and give it a line in that file's table; see docs/libc.md.
#pragma once

#include "flow/library_model.h"

namespace numan::fixpoint {

/// Null if there is none.
const LibraryModel *findModel(std::string_view name);

using ModelTable = std::span<const LibraryModel>;
ModelTable allocationModels();
ModelTable callbackModels();
ModelTable characterModels();
ModelTable fileModels();
ModelTable floatModels();
ModelTable integerModels();
ModelTable memoryModels();
ModelTable primitiveModels();
ModelTable printModels();
ModelTable scanModels();
ModelTable searchModels();
ModelTable stringModels();
ModelTable systemModels();

} // namespace numan::fixpoint
