#include "flow/library_model.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

bool isVariadic(std::string_view signature) {
  return signature.ends_with('.') || signature.ends_with('*');
}

/// Without a prototype, a null pointer may be passed as the integer 0.
bool suits(char letter, const ir::Expr &argument) {
  const ir::Type::Kind kind = argument.type.kind;
  if (letter == 'f' || letter == 'i')
    return kind == (letter == 'f' ? ir::Type::Float : ir::Type::Int);
  return letter == '-' || kind == ir::Type::Pointer ||
         (argument.op == ir::Op::Constant && argument.value == 0);
}

} // namespace

bool LibraryModel::changes(std::string_view global) const {
  bool isListed = global == "errno" && maySetErrno();
  forEachWord(globals, [&](std::string_view word) { isListed |= word == global; });
  return isListed;
}

bool LibraryModel::accepts(const ir::Program &program, const ir::Call &call) const {
  const std::size_t fixed = signature.size() - isVariadic(signature);
  if (isVariadic(signature) ? call.arguments.size() < fixed : call.arguments.size() != fixed)
    return false;
  for (std::size_t index = 0; index < fixed; ++index)
    if (!suits(signature[index], program.exprs[call.arguments[index]]))
      return false;
  return true;
}

std::span<const CheckKind> LibraryModel::checksOf(const ir::Program &program, const ir::Call &call,
                                                  std::size_t argument) const {
  static constexpr CheckKind kinds[] = {CheckKind::Lifetime, CheckKind::Bounds, CheckKind::Null};
  const char letter = signature[std::min(argument, signature.size() - 1)];
  const bool isPointer = program.exprs[call.arguments[argument]].type.kind == ir::Type::Pointer;
  if (letter == 'b' || letter == 's' || letter == 'z' || (letter == '*' && isPointer))
    return kinds;
  return {kinds, letter == 'h' ? 1U : 0U};
}

} // namespace numan::fixpoint
