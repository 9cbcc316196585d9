#include "semantics/memos.h"

#include "semantics/library_objects.h"
#include "semantics/memory.h"
#include "semantics/pointer_bounds.h"
#include "semantics/table_rows.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

bool hasNumber(const Value &value, const ir::Type &type) {
  return type.bits <= 64 &&
         value.kind == (type.kind == ir::Type::Pointer ? Value::Address : Value::Number);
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
  if (step.relates() && hasNumber(result.value, type)) {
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
  if (step.relates() && (hasNumber(value.value, type) || isNull))
    type.kind == ir::Type::Pointer ? assignPointer(step, load->dim, value)
                                   : assignDim(step, load->dim, value);
  else
    forgetDim(state, load->dim);
  // Nothing tells where a number points, so any write may be to there.
  const bool isPlaced = pointer.kind == Value::Address;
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

void forgetMemosAt(Step &step, RegionId id, const Slots &written) {
  forgetMemosIf(step.state, [&](const Memo &memo) {
    return memo.regions.contains(step.pass.names.forgotten()) ||
           (memo.regions.contains(id) &&
            overlap(Slots::over(memo.offsets, sizeOf(memo.load->type)), written) != Overlap::None);
  });
}

} // namespace numan::fixpoint
