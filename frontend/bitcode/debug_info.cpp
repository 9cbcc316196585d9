// Positions, source text and C types, from a module's debug information.
#include "bitcode/module_lowering.h"
#include "input/text_file.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/BinaryFormat/Dwarf.h>
#include <llvm/Support/FileSystem.h>

namespace numan::frontend::bitcode {
namespace {

namespace dwarf = llvm::dwarf;

/// Without typedefs and qualifiers, and an enum as its integer type.
const llvm::DIType *plain(const llvm::DIType *type) {
  for (int step = 0; type && step < 256; ++step) {
    const auto *derived = dyn_cast<llvm::DIDerivedType>(type);
    if (derived && type->getTag() != dwarf::DW_TAG_pointer_type)
      type = derived->getBaseType();
    else if (type->getTag() == dwarf::DW_TAG_enumeration_type)
      type = cast<llvm::DICompositeType>(type)->getBaseType();
    else
      return type;
  }
  return nullptr;
}

ir::CType::Kind kindOf(const llvm::DIBasicType *type) {
  if (type->getEncoding() == dwarf::DW_ATE_boolean)
    return ir::CType::Bool;
  if (const auto sign = type->getSignedness())
    return *sign == llvm::DIBasicType::Signedness::Signed ? ir::CType::Signed : ir::CType::Unsigned;
  return type->getEncoding() == dwarf::DW_ATE_float ? ir::CType::Float : ir::CType::Other;
}

} // namespace

ir::Position ModuleLowering::position(const llvm::DIFile *file, unsigned line, unsigned column) {
  if (!file)
    return {0};
  const auto [entry, isNew] = files_.try_emplace(file);
  if (isNew) {
    // The name that the compiler was given is kept while it still leads to the file.
    const std::string name = file->getFilename().str();
    const std::string full = resolvePath(file->getDirectory().str(), name);
    const bool keepsName = !llvm::sys::fs::exists(full) || llvm::sys::fs::equivalent(name, full);
    const std::string &path = keepsName ? name : full;
    entry->second =
        append(program.files, {path, readTextIfPossible(path), full.starts_with("/usr/include/")});
  }
  return {entry->second, line, column};
}

ir::Position ModuleLowering::position(const llvm::DILocation *location) {
  return location ? position(location->getFile(), location->getLine(), location->getColumn())
                  : ir::Position{0};
}

llvm::StringRef ModuleLowering::sourceAt(ir::Position position) {
  const llvm::StringRef text = program.files[position.file].text;
  std::vector<std::size_t> &starts = lineStarts_[position.file];
  if (starts.empty())
    for (llvm::StringRef line : llvm::split(text, '\n'))
      starts.push_back(line.data() - text.data());
  if (position.line == 0 || position.line > starts.size() || position.column == 0)
    return "";
  return text.substr(starts[position.line - 1]).split('\n').first.substr(position.column - 1);
}

CTypeId ModuleLowering::arrayType(const llvm::DICompositeType *array) {
  CTypeId element = cType(array->getBaseType());
  for (unsigned i = array->getElements().size(); i-- > 0;) {
    const auto *range = dyn_cast_or_null<llvm::DISubrange>(array->getElements()[i]);
    const auto *count =
        range ? llvm::dyn_cast_if_present<llvm::ConstantInt *>(range->getCount()) : nullptr;
    const bool isSized = count && !count->isNegative() && element != none;
    const std::uint64_t size =
        isSized ? count->getLimitedValue() * program.cTypes[element].size : 0;
    element = append(program.cTypes, {ir::CType::Array, size, element});
  }
  return element;
}

CTypeId ModuleLowering::cType(const llvm::DIType *type) {
  type = plain(type);
  if (!type || isa<llvm::DISubroutineType>(type))
    return none;
  if (const auto known = cTypes_.find(type); known != cTypes_.end())
    return known->second;
  const CTypeId id = cTypes_[type] = append(program.cTypes, {});
  ir::CType description{ir::CType::Other, type->getSizeInBits() / 8};
  const auto *composite = dyn_cast<llvm::DICompositeType>(type);
  if (const auto *basic = dyn_cast<llvm::DIBasicType>(type)) {
    description.kind = kindOf(basic);
  } else if (const auto *pointer = dyn_cast<llvm::DIDerivedType>(type)) {
    description = {ir::CType::Pointer, program.pointerBits / 8, cType(pointer->getBaseType())};
  } else if (composite && type->getTag() == dwarf::DW_TAG_array_type) {
    if (const CTypeId array = arrayType(composite); array != none)
      description = program.cTypes[array];
  } else if (composite) {
    description.kind = ir::CType::Record;
    if (!composite->getName().empty() && composite->getFile()) {
      description.name = (type->getTag() == dwarf::DW_TAG_union_type ? "union " : "struct ") +
                         composite->getName().str();
      description.position = position(composite->getFile(), composite->getLine());
    }
    for (const llvm::DINode *node : composite->getElements())
      if (const auto *field = dyn_cast_or_null<llvm::DIDerivedType>(node);
          field && !field->isBitField())
        description.fields.push_back(
            {field->getName().str(), field->getOffsetInBits() / 8, cType(field)});
  }
  program.cTypes[id] = std::move(description);
  return id;
}

} // namespace numan::frontend::bitcode
