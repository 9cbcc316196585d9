#include "libc/models.h"

#include "engine/interpreter.h"

namespace numan::fixpoint {

bool LibraryModel::accepts(const Arguments &arguments) const {
  if (arguments.types.size() < signature.size())
    return false;
  for (std::size_t index = 0; index < signature.size(); ++index)
    if ((signature[index] == 'f') != (arguments.types[index].kind == ir::Type::Float))
      return false;
  return true;
}

const LibraryModel *findModel(std::string_view name) {
  for (const auto table : {allocationModels(), stringModels()})
    for (const LibraryModel &model : table)
      if (model.name == name)
        return &model;
  return nullptr;
}

} // namespace numan::fixpoint
