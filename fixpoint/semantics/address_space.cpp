#include "semantics/address_space.h"

#include "semantics/access.h"
#include "semantics/pointer_bounds.h"

#include <algorithm>

namespace numan::fixpoint {

Range marginsOf(const ir::Program &program) {
  constexpr unsigned unusedAtTopOf64 = 48;
  return {-Value::nullPageEnd + 1,
          (program.pointerBits >= 64 ? powerOfTwo(unusedAtTopOf64) : Value::nullPageEnd) - 1};
}

bool mayBeFarPast(Step &step, const Operand &address) {
  const Wide margin = marginsOf(step.program).hi();
  if (address.range().hi() <= margin)
    return false;
  const Operand offset =
      address.value.isAddress() ? address.number() : Operand::within(address.range());
  const Operand end = plus(offset, -margin);
  return !address.value.room.hasAhead(-margin) && !provesAtMost(step, end, Operand::constant(0)) &&
         !(step.relatesBounds() && address.value.isAddress() &&
           provesAtMost(step, end, endOf(step, address))) &&
         !std::ranges::all_of(address.value.targets, [&](RegionId id) {
           return step.region(id, Store::noContents) && provesWithin(step, id, end);
         });
}

bool mayBeFarBefore(Step &step, const Operand &address) {
  const Operand offset =
      address.value.isAddress() ? address.number() : Operand::within(address.range());
  return !provesAtMost(step, Operand::constant(marginsOf(step.program).lo()), offset);
}

} // namespace numan::fixpoint
