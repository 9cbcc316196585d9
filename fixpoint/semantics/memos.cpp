#include "semantics/memos.h"

#include "flow/walk.h"
#include "semantics/breaches.h"
#include "semantics/library_objects.h"
#include "semantics/memory.h"
#include "semantics/pointer_bounds.h"
#include "semantics/table_rows.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

bool hasDimension(const Value &value, const ir::Type &type) {
  return type.bits <= 64 && value.hasNumberOf(type);
}

} // namespace

const Spelling *spellingOfLoad(Step &step, ir::ExprId address, const ir::Type &type) {
  return step.pass.store && address != ir::none && type.bits % 8 == 0
             ? step.pass.spellings.loadAt(address, type)
             : nullptr;
}

std::optional<Operand> recall(Step &step, const Spelling *load) {
  const Memo *memo = load ? step.state.memos.find(load->number) : nullptr;
  if (!memo)
    return std::nullopt;
  Operand result{memo->value};
  const ir::Type &type = load->type;
  if (type.kind == ir::Type::Int && result.value.kind == Value::Number)
    result.value.range = wrap(result.range(), type.bits, type.isSigned);
  if (step.relates() && hasDimension(result.value, type)) {
    result.form = dimension(step, load->dim, result.range()).form;
    result.source = type.kind == ir::Type::Pointer ? load->dim : noDim;
  }
  return result;
}

bool remember(Step &step, const Spelling *load, const Value &pointer, Operand value) {
  constexpr std::size_t mostMemos = 96;
  if (!load || step.isPeeking || step.isOver())
    return false;
  State &state = step.state;
  // The library changes errno unseen.
  if (pointer.targets.contains(regionOf(step.pass, Static::Errno)))
    return false;
  std::size_t count = 0;
  state.memos.forEach([&](std::uint64_t, const Memo &) { ++count; });
  step.pass.work += count / cost::scannedMemos;
  if (count >= mostMemos || !std::ranges::all_of(load->loads, [&](const Spelling *inner) {
        return state.memos.find(inner->number);
      }))
    return false;
  const ir::Type &type = load->type;
  if (type.kind == ir::Type::Int && value.value.kind == Value::Number)
    value = convert(step, std::move(value), type.bits, type.isSigned);
  const bool isNull =
      type.kind == ir::Type::Pointer && value.value.isConstant() && value.range().is(0);
  if (step.relates() && (hasDimension(value.value, type) || isNull))
    assignScalar(step, load->dim, type, value);
  else
    forgetDim(state, load->dim);
  // Nothing tells where a number points, or a library caller's pointer, so any write may be to
  // there.
  const bool isPlaced =
      pointer.kind == Value::Address &&
      !(step.pass.inputs && std::ranges::any_of(pointer.targets, [&](RegionId id) {
          return step.pass.names.kindOf(id) == RegionInfo::Input;
        }));
  if (!step.isOver())
    state.memos[load->number] = {load, std::move(value.value),
                                 isPlaced ? pointer.targets : Targets(step.pass.names.forgotten()),
                                 isPlaced ? pointer.range : Range()};
  relateWithinRow(step, load);
  return !step.isOver();
}

void copyMemo(Step &step, const Spelling *to, const Spelling *from) {
  if (const Memo *memo = step.state.memos.find(from->number))
    remember(step, to, {memo->offsets, memo->regions, Value::Address}, *recall(step, from));
}

void narrowMemo(Step &step, const Spelling *load, const Value &known) {
  const Memo *memo = step.state.memos.find(load->number);
  if (!memo)
    return;
  Value value = narrowed(memo->value, known, load->type);
  if (value.isEmpty())
    step.end();
  else if (!(value == memo->value))
    step.state.memos[load->number].value = std::move(value);
}

void noteHolder(Step &step, ir::VarId variable, ir::ExprId value) {
  if (!step.pass.store || step.isOver())
    return;
  // A conversion to a pointer to a struct changes nothing, unless it gives back the whole object.
  const auto [source, offset] = splitAddress(step.program, value);
  const ir::Expr &outer = step.program.exprs[value];
  const bool isSame =
      source == value || (offset == 0 && outer.operands[0] == source && outer.value <= 0);
  const Spelling *load = isSame && step.program.exprs[source].op == ir::Op::Load
                             ? step.pass.spellings.of(source)
                             : nullptr;
  const Memo *memo = load ? step.state.memos.find(load->number) : nullptr;
  if (!memo || (source != value && memo->value.room.isConfined()))
    return;
  Memo &edited = step.state.memos[load->number];
  edited.holder = variable;
  edited.held = source;
}

void forgetMemosAt(Step &step, RegionId id, const Slots &written) {
  if (step.pass.claims && !step.hasBreached)
    breachAt(step, id, written);
  if (step.pass.claims)
    breachGlobals(step, id);
  forgetMemosIf(step.state, [&](const Memo &memo) {
    return memo.regions.contains(step.pass.names.forgotten()) ||
           (memo.regions.contains(id) &&
            overlap(Slots::over(memo.offsets, sizeOf(memo.load->type)), written) != Overlap::None);
  });
}

} // namespace numan::fixpoint
