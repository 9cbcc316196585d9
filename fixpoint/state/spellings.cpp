#include "state/spellings.h"
#include "flow/walk.h"

namespace numan::fixpoint {

std::pair<Spelling *, bool> Spellings::intern(const ir::Expr &expr, const Operands &operands) {
  std::array<std::uint32_t, 3> numbers{};
  std::ranges::transform(operands, numbers.begin(), [](const Spelling *operand) {
    return operand ? operand->number : ir::none;
  });
  const auto [at, isNew] =
      byShape_.try_emplace({expr.op, expr.type.kind, expr.type.bits, numbers, expr.id, expr.value});
  Spelling &spelling = at->second;
  if (!isNew)
    return {&spelling, false};
  spelling.number = static_cast<std::uint32_t>(byShape_.size());
  spelling.isVariable = expr.op == ir::Op::Var;
  if (spelling.isVariable)
    spelling.variables = {expr.id};
  for (const Spelling *operand : operands) {
    if (!operand)
      continue;
    spelling.variables.insert(spelling.variables.end(), operand->variables.begin(),
                              operand->variables.end());
    spelling.loads.insert(spelling.loads.end(), operand->loads.begin(), operand->loads.end());
    if (operand->base)
      spelling.loads.push_back(operand);
  }
  std::ranges::sort(spelling.variables);
  return {&spelling, true};
}

Spelling *Spellings::load(const Spelling *base, Offset offset, const ir::Type &type) {
  const auto [spelling, isNew] =
      intern({.op = ir::Op::Load, .type = type, .value = offset}, {base});
  if (isNew) {
    spelling->base = base;
    spelling->offset = offset;
    spelling->type = type;
    spelling->dim = names_.newGhost();
    byDim_[spelling->dim] = spelling;
  }
  return spelling;
}

const Spelling *Spellings::writtenElements(const Spelling *pointer, const Guess &guess,
                                           std::uint32_t key) {
  // No real load lies this far from its pointer.
  Spelling *count =
      load(pointer, -offsetLimit - key, {ir::Type::Int, true, 2 * program_.pointerBits});
  count->counts = &guess;
  return count;
}

const Spelling *Spellings::loadAt(ir::ExprId address, const ir::Type &type) {
  const auto [known, isNew] = byAddress_.try_emplace(address);
  const Spelling *&found = known->second;
  if (!isNew && (!found || (found->type.kind == type.kind && found->type.bits == type.bits)))
    return found;
  const auto [pointer, offset] = splitAddress(program_, address);
  const Spelling *base = of(pointer);
  return found = base && -offsetLimit < offset && offset < offsetLimit
                     ? load(base, static_cast<Offset>(offset), type)
                     : nullptr;
}

const Spelling *Spellings::ofField(ir::FunctionId function, const Field &field) {
  Spelling *&spelling = byField_[&field];
  if (spelling)
    return spelling;
  const ir::Expr root{.op = field.isGlobal() ? ir::Op::Address : ir::Op::Var,
                      .type = {ir::Type::Pointer, false, program_.pointerBits},
                      .id = field.isGlobal()
                                ? field.global
                                : program_.functions[function].parameters[field.parameter]};
  spelling = load(spell(root), field.offset, field.type);
  spelling->isField = true;
  return spelling;
}

const Spelling *Spellings::addressOf(ir::ObjectId global) {
  return spell({.op = ir::Op::Address,
                .type = {ir::Type::Pointer, false, program_.pointerBits},
                .id = global});
}

const Spelling *Spellings::behind(ir::ExprId argument, const Field &field) {
  const auto [pointer, offset] = splitAddress(program_, argument);
  const Spelling *base = of(pointer);
  return base && offset >= 0 && offset <= INT32_MAX
             ? load(base, static_cast<Offset>(offset) + field.offset, field.type)
             : nullptr;
}

const Spelling *Spellings::spell(const ir::Expr &expr) {
  using enum ir::Op;
  if (expr.op == Load)
    return loadAt(expr.operands[0], expr.type);
  if (expr.op == Unknown || expr.op == VolatileLoad || expr.op == BytesLeft ||
      expr.type.kind == ir::Type::Float)
    return nullptr;
  const bool staysPut = expr.op == PtrAdd && program_.exprs[expr.operands[1]].op == Constant &&
                        program_.exprs[expr.operands[1]].value == 0;
  if (expr.op == Index || staysPut)
    return of(expr.operands[0]);
  Operands operands{};
  for (std::size_t index = 0; index < operands.size() && expr.operands[index] != ir::none;
       ++index) {
    operands[index] = of(expr.operands[index]);
    if (!operands[index])
      return nullptr;
  }
  ir::Expr plain = expr;
  plain.value = expr.op == Constant ? expr.value : 0;
  const auto [spelling, isNew] = intern(plain, operands);
  // It may be a bit-field, which is remembered as a load is.
  if (isNew && expr.op == Trunc) {
    spelling->type = expr.type;
    spelling->dim = names_.newGhost();
  }
  return spelling;
}

const Spelling *Spellings::of(ir::ExprId id) {
  if (const auto known = byExpr_.find(id); known != byExpr_.end())
    return known->second;
  const Spelling *spelling = spell(program_.exprs[id]);
  return byExpr_[id] = spelling;
}

} // namespace numan::fixpoint
