#include "libc/models.h"

#include <unordered_map>

namespace numan::fixpoint {
namespace {

using ModelsByName = std::unordered_map<std::string_view, LibraryModel>;

ModelsByName indexModels() {
  ModelsByName byName;
  const auto add = [&](std::initializer_list<ModelTable> tables, unsigned traits) {
    for (const ModelTable table : tables)
      for (LibraryModel model : table) {
        model.traits |= traits;
        forEachWord(model.names, [&](std::string_view name) { byName.emplace(name, model); });
      }
  };
  add({characterModels(), memoryModels(), searchModels(), stringModels()},
      LibraryModel::leavesErrno);
  add({allocationModels(), callbackModels(), fileModels(), floatModels(), integerModels(),
       primitiveModels(), printModels(), scanModels(), systemModels()},
      0);
  return byName;
}

} // namespace

const LibraryModel *findModel(std::string_view name) {
  static const ModelsByName byName = indexModels();
  constexpr std::string_view builtin = "__builtin_", unlocked = "_unlocked";
  auto found = byName.find(name);
  if (found == byName.end() && name.starts_with(builtin))
    found = byName.find(name.substr(builtin.size()));
  if (found == byName.end() && name.ends_with(unlocked))
    found = byName.find(name.substr(0, name.size() - unlocked.size()));
  return found == byName.end() ? nullptr : &found->second;
}

} // namespace numan::fixpoint
