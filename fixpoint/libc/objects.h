// The objects that the library makes: those on the heap, and its own.
#pragma once

#include "libc/library_call.h"

namespace numan::fixpoint {

/// One region for each call site and the last few calls that led to it.
RegionId regionOfCall(Pass &pass, ir::SiteId call, RegionInfo::Kind kind = RegionInfo::Heap);
inline RegionId regionOfCall(LibraryCall &call, RegionInfo::Kind kind = RegionInfo::Heap) {
  return regionOfCall(call.step.pass, call.site, kind);
}
/// The address of a new heap object. The executions on which the size is too large end.
Operand newHeapObject(LibraryCall &call, const Operand &size, Contents contents = {});
/// Records that the last byte of a new object is zero.
void markAsString(Step &step, const Operand &address);
void markShape(Step &step, const Operand &address, Region::Shape shape);
/// A string of such a length.
Region stringRegion(Step &step, const Range &length);

/// Makes the object exist, as `region` describes it, and returns its address. A cached call may
/// not have been handed the object, so every model that uses one provides it anew.
Operand provide(Step &step, Static object, Region region);
/// Adds one more object to a region of several, and returns its address.
Operand provideAnother(Step &step, RegionId id, Region region);
/// An object that holds anything, whatever is written to it.
Operand provideOpaque(Step &step, Static object, const Range &size);
/// A string that the program may only read.
Operand provideString(Step &step, Static object, const Range &length);

} // namespace numan::fixpoint
