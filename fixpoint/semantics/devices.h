// Device memory: what a volatile access at a fixed address reaches.
#pragma once

#include "semantics/checks.h"

#include <algorithm>

namespace numan::fixpoint {

/// If the access is to a device, records that its checks hold and leaves the pointer reaching no
/// object. In the null page the source must spell the address, or it may be a member of null.
inline bool passesAsDevice(Step &step, const CheckRef &check, Value &pointer, const Range &address,
                           const Range &length) {
  const ir::Site &site = step.program.sites[check.site];
  // A few constants lie close together; the address of an unknown object may be anywhere.
  const Wide widestChoice = Wide(1) << (std::min(step.program.pointerBits, 32U) - 4);
  const bool isFixed = site.hasFixedBase ? address.lo() > 0
                                         : address.lo() >= Value::nullPageEnd &&
                                               address.hi() - address.lo() <= widestChoice;
  const auto covers = [&](const ir::AddressRange &range) {
    return range.low <= address.lo() && address.hi() + length.hi() - 1 <= range.high;
  };
  const auto &ranges = step.program.deviceMemory;
  if (!site.isVolatile || !isFixed || !pointer.targets.empty() ||
      (!ranges.empty() && std::ranges::none_of(ranges, covers)))
    return false;
  step.pass.findings.assume(step.program.functions[site.function].position,
                            Assumption::DeviceMemory);
  for (const CheckKind kind : {CheckKind::Null, CheckKind::Lifetime, CheckKind::Bounds})
    noteHolds(step, check.as(kind));
  pointer.mayBeForeign = false;
  return true;
}

} // namespace numan::fixpoint
