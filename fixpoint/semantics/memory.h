// Reading and writing memory through pointers that have been checked. A write through a foreign
// pointer reaches every object that the program could have a pointer to.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

inline Offset sizeOf(const ir::Type &type) { return (Offset(type.bits) + 7) / 8; }

/// The region, if the address is always in the same single object.
const Region *onlyRegion(const Step &step, const Value &pointer);
/// A region that is about to change.
Region &editRegion(Step &step, RegionId id);
/// Drops the relations on the scalars of a region that the slots overlap.
void forgetCellDims(Step &step, RegionId id, const Slots &written, Dim except = noDim);
/// Records that the addresses are now stored in the region.
void noteStored(Pass &pass, RegionId holder, const Targets &addresses);
/// Whether the pointer may point to any object that has escaped.
bool isForeign(const Step &step, const Value &pointer);
/// What the addresses stored under the pointer may come from.
Targets pointeesOf(Step &step, const Value &pointer);

/// What the objects hold, whatever is remembered; none if the scalar lies inside none of them.
Operand loadFromRegions(Step &step, const Operand &pointer, const ir::Type &type, bool isRelated);
/// In a modular pass, what the scalar may hold if other threads, or handlers, store to it.
Value loadRacing(Step &step, const Value &pointer, const ir::Type &type);
/// `address` is the pointer's expression, if it has one; it decides whether relations are kept.
Operand load(Step &step, const Operand &pointer, const ir::Type &type,
             ir::ExprId address = ir::none);
/// It is known to lie `inside` those bytes.
void store(Step &step, const Operand &pointer, const ir::Type &type, Operand value,
           ir::ExprId address = ir::none, const Bands &inside = {});

/// Each of `length` bytes gets a value of `byte`. A check has shown room for `spare` more after
/// them.
void fillBytes(Step &step, const Operand &pointer, const Operand &length, const Value &byte,
               Wide spare = 0);
/// As memmove.
void copyBytes(Step &step, const Operand &to, const Operand &from, const Operand &length);

} // namespace numan::fixpoint
