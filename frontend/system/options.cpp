#include "system/options.h"

#include <algorithm>

namespace numan::frontend::system {
namespace {

/// The object that starts at the pointer, if it is constant or nothing else names it.
const ir::Object *constantAt(const ir::Program &program, ExprId pointer) {
  if (pointer == none || program.exprs[pointer].op != Op::Address)
    return nullptr;
  const ir::Object &object = program.objects[program.exprs[pointer].id];
  const auto namesIt = [&](const ir::Expr &expr) {
    return expr.op == Op::Address && expr.id == program.exprs[pointer].id;
  };
  const bool isFixed = object.isConstant ||
                       (!object.isExported && std::ranges::count_if(program.exprs, namesIt) == 1);
  return object.kind == ir::Object::Global && isFixed ? &object : nullptr;
}

/// Nothing if the scalar that starts at the offset is no plain number.
std::optional<Int128> numberAt(const ir::Program &program, const ir::Object &object,
                               std::uint64_t offset) {
  for (const ir::Initializer &run : object.initializers)
    if (const ir::Expr &value = program.exprs[run.value];
        run.offset <= offset && offset < run.offset + run.count * (value.type.bits / 8))
      return value.op == Op::Constant ? std::optional(value.value) : std::nullopt;
  return 0;
}

} // namespace

std::set<Int128> optionsWithArgument(const ir::Program &program, ExprId letters, ExprId table) {
  const ir::Object *text = constantAt(program, letters), *entries = constantAt(program, table);
  if (!text || (table != none && !entries))
    return {};
  std::set<Int128> with, without{0, '?', ':', 'W'};
  const auto letterAt = [&](std::uint64_t at) { return numberAt(program, *text, at).value_or(0); };
  for (std::uint64_t at = 0; letterAt(at) != 0; ++at)
    (letterAt(at + 1) == ':' && letterAt(at + 2) != ':' ? with : without).insert(letterAt(at));
  // A struct option is a name, has_arg, a flag and a value, each in a word of its own.
  const std::uint64_t word = program.pointerBits / 8;
  for (std::uint64_t at = 0; entries && at < entries->size; at += 4 * word) {
    const auto value = numberAt(program, *entries, at + 3 * word);
    if (!value)
      return {};
    (numberAt(program, *entries, at + word) == 1 ? with : without).insert(*value);
  }
  std::erase_if(with, [&](Int128 option) {
    return without.contains(option) || option < 0 || option > INT32_MAX ||
           (option > INT8_MAX && option <= UINT8_MAX);
  });
  return with;
}

} // namespace numan::frontend::system
