#include "semantics/table_rows.h"

#include "semantics/memos.h"
#include "semantics/pointer_bounds.h"

namespace numan::fixpoint {
namespace {

const std::vector<TableBound> *boundsOfTable(const Step &step, RegionId id) {
  const auto found = step.pass.index.tableBounds.find(id);
  return found == step.pass.index.tableBounds.end() ? nullptr : &found->second;
}

void assumeBound(Step &step, const Spelling *pointerLoad, const Spelling *countLoad,
                 const TableBound &bound) {
  const std::optional<Operand> pointer = recall(step, pointerLoad), count = recall(step, countLoad);
  if (!pointer || !count || pointer->value.kind != Value::Address || step.isOver())
    return;
  const ir::Type &type = bound.count.type;
  const Operand needed = plus(scale(convert(step, *count, type.bits, type.isSigned), bound.unit),
                              pointer->value.isAddress() ? bound.slack : bound.slackWithNull);
  assumeAtMost(step, add(step, pointer->number(), needed), endOf(step, *pointer));
}

/// What holds in each of the tables that two loads behind one pointer may read.
std::optional<TableBound> commonBound(const Step &step, const Memo &pointer,
                                      const Spelling &count) {
  const auto fits = [&](const TableBound &bound) {
    return bound.pointer.address == ir::none && pointer.load->type.kind == ir::Type::Pointer &&
           count.type.kind == ir::Type::Int && count.type.bits == bound.count.type.bits &&
           count.offset - pointer.load->offset == bound.count.offset - bound.pointer.offset &&
           Range().congruent(bound.pointer.rowSize, bound.pointer.offset).contains(pointer.offsets);
  };
  std::optional<TableBound> common;
  for (const RegionId id : pointer.regions) {
    const std::vector<TableBound> *bounds = boundsOfTable(step, id);
    if (!bounds)
      return std::nullopt;
    const auto bound = std::ranges::find_if(*bounds, fits);
    if (bound == bounds->end())
      return std::nullopt;
    if (!common)
      common = *bound;
    if (common->unit != bound->unit || common->count.type != bound->count.type)
      return std::nullopt;
    common->slack = std::min(common->slack, bound->slack);
    common->slackWithNull = std::min(common->slackWithNull, bound->slackWithNull);
  }
  return common;
}

} // namespace

void relateWithinRow(Step &step, const Spelling *load) {
  const Memo *own = step.relatesBounds() ? step.state.memos.find(load->number) : nullptr;
  const std::vector<TableBound> *bounds =
      own && !own->regions.empty() ? boundsOfTable(step, own->regions.front()) : nullptr;
  if (!bounds)
    return;
  step.state.memos.forEach([&](std::uint64_t, const Memo &other) {
    if (other.load->base == load->base)
      for (const auto &[pointer, count] : {std::pair(own, &other), std::pair(&other, own)})
        if (const auto bound = commonBound(step, *pointer, *count->load))
          assumeBound(step, pointer->load, count->load, *bound);
  });
  for (const TableBound &bound : *bounds) {
    const Spelling *pointer = spellingOfLoad(step, bound.pointer.address, bound.pointer.type),
                   *count = spellingOfLoad(step, bound.count.address, bound.count.type);
    if (load == pointer || load == count)
      assumeBound(step, pointer, count, bound);
  }
}

} // namespace numan::fixpoint
