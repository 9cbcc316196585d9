// What the models that are written with numan_model come down to; see docs/models.md.
#include "libc/objects.h"
#include "semantics/clobber.h"
#include "semantics/lifetime.h"
#include "semantics/memory.h"
#include "semantics/memos.h"
#include "semantics/sharing.h"
#include "semantics/strings.h"

namespace numan::fixpoint {
namespace {

/// Unknown bytes may spell any address, such as one that the program gave to the kernel.
void overwrite(Step &step, const Operand &pointer, const Operand &length) {
  Value byte = Value::number({0, 255});
  byte.mayBeForeign = true;
  if (!step.isOver())
    fillBytes(step, pointer, length, byte);
}

Operand bytesOfElements(LibraryCall &call) {
  return scale(call.size(1), call.size(2).range().lo());
}

void modelReadElements(LibraryCall &call) { call.buffer(0, bytesOfElements(call)); }

/// The addresses in what is written out may be read back.
void modelSendElements(LibraryCall &call) {
  const Operand buffer = call.buffer(0, bytesOfElements(call));
  if (call.step.pass.store && !call.step.isOver())
    handOut(call.step, pointeesOf(call.step, buffer.value));
}

void modelWriteElements(LibraryCall &call) {
  const Operand bytes = bytesOfElements(call);
  overwrite(call.step, call.buffer(0, bytes), bytes);
}

/// A length from `least` to `most`, the arguments from `first` on.
Operand statedLength(LibraryCall &call, std::size_t first) {
  Operand length =
      upTo(call.step, std::max<Wide>(call.integer(first).range().lo(), 0),
           minimum(call.step, call.integer(first + 1, false),
                   Operand::constant(call.step.pass.maxObjectSize() / call.unit() - 1)));
  if (!call.step.isOver())
    assumeAtMost(call.step, call.integer(first), length);
  return length;
}

void modelWriteString(LibraryCall &call) {
  Step &step = call.step;
  call.preserveArguments();
  const Operand room = call.size(1), bytes = scale(room, call.unit()), to = call.buffer(0, bytes);
  Operand length = statedLength(call, 2);
  assumeAtMost(step, plus(length, 1), room);
  length.value.range = meet(length.range(), Range::atMost(room.range().hi() - 1));
  if (step.isOver() || length.value.isEmpty())
    return step.end();
  scramble(step, to, bytes);
  writeText(step, to, length, call.unit());
  call.returns(length);
}

/// Returns a place in the string, up to its terminator.
void modelWithin(LibraryCall &call) {
  const Text text = call.string(0);
  Operand part = advance(call.step, text.pointer, upTo(call.step, 0, text.length), call.unit());
  if (call.step.isOver())
    return;
  part.value.room.ensureAhead(call.unit());
  part.value.room.ensureBehind(0);
  call.returns(part);
}

void modelMayCut(LibraryCall &call) { mayCut(call.step, call.string(0)); }

template <bool IsSigned> void modelBetween(LibraryCall &call) {
  Step &step = call.step;
  const Operand least = call.integer(0), most = call.integer(1, IsSigned);
  const Range range(least.range().lo(), std::min<Wide>(most.range().hi(), INT64_MAX));
  if (range.isEmpty())
    return step.end();
  const Operand number = fresh(step, range);
  assumeAtMost(step, least, number);
  assumeAtMost(step, number, most);
  call.returns(number);
}

void modelNewBytes(LibraryCall &call) {
  call.returns(newHeapObject(call, call.size(0), Contents::unknown()));
}

void modelNewString(LibraryCall &call) {
  const Operand length = statedLength(call, 0);
  if (call.step.isOver())
    return;
  const Operand address = newHeapObject(call, plus(length, 1));
  writeText(call.step, address, length, 1);
  markAsString(call.step, address);
  call.returns(address);
}

/// The first argument is the key of the region.
void returnOwnObject(LibraryCall &call, Region region) {
  constexpr std::uint64_t firstKey = std::uint64_t(1) << 32;
  const auto key = firstKey + static_cast<std::uint64_t>(call.integer(0).range().lo());
  call.returns(provideAnother(call.step,
                              call.step.pass.names.intern(RegionInfo::System, ir::none, key),
                              std::move(region)));
}

void modelOwnBytes(LibraryCall &call) {
  returnOwnObject(
      call, {Contents::unknown(), meet(call.size(1).range(), {0, call.step.pass.maxObjectSize()})});
}

void modelOwnString(LibraryCall &call) {
  const Range length = statedLength(call, 1).range();
  if (!call.step.isOver())
    returnOwnObject(call, stringRegion(call.step, length));
}

/// At least so many copies of the pointer, and a null one somewhere after them.
void modelOwnList(LibraryCall &call) {
  Step &step = call.step;
  constexpr Wide mostNamed = 8;
  const Offset width = sizeOf(step.pass.pointerType());
  const Wide least = std::clamp<Wide>(call.integer(2).range().lo(), 0, mostNamed);
  const Value entry = call.pointer(1).value;
  Contents contents(
      Patch{Patch::Scalars, {0, offsetLimit - width, width, width}, orNull({entry}).value});
  for (Offset index = 0; index < least; ++index)
    contents.write(index * width, width, entry, step.pass.memory());
  returnOwnObject(call,
                  {std::move(contents),
                   Range((least + 1) * width, step.pass.maxObjectSize()).congruent(width, 0)});
}

/// The heap objects that a copy points to then stand for those of every copy.
Region copyOf(LibraryCall &call, std::size_t index) {
  Step &step = call.step;
  const Value pattern = call.pointer(index).value;
  for (const RegionId id : pointeesOf(step, pattern))
    if (step.pass.names.kindOf(id) == RegionInfo::Heap)
      retire(step, id, true);
  const Region *region = pattern.range.is(0) ? onlyRegion(step, pattern) : nullptr;
  return {region ? region->contents : Contents::unknown(pointeesOf(step, pattern)),
          call.size(index + 1).range()};
}

void modelOwnCopy(LibraryCall &call) { returnOwnObject(call, copyOf(call, 1)); }

void modelNewList(LibraryCall &call) {
  Step &step = call.step;
  const RegionId id = step.pass.names.older(regionOfCall(call));
  store(step, call.pointer(2), step.pass.pointerType(),
        orNull({Value::start(id, call.size(1).range())}));
  call.returns(provideAnother(step, id, copyOf(call, 0)));
}

template <bool IsDeep> void modelMayFree(LibraryCall &call) {
  Value pointer = call.pointer(0).value;
  if (IsDeep && pointer.kind == Value::Address)
    pointer.targets = reachableFrom(call.step, pointer.targets);
  releasePointee(call.step, pointer.kind == Value::Address ? orNull({pointer}).value : pointer);
}

/// Any pointer that comes from outside may from now on lead to what this one does.
void modelKeep(LibraryCall &call) {
  Step &step = call.step;
  if (step.pass.store)
    handOut(step, reachableFrom(step, call.pointer(0).value.targets));
}

/// Other code may have written the object since the last statement.
void modelUnsettle(LibraryCall &call) {
  Step &step = call.step;
  Names &names = step.pass.names;
  for (const RegionId id : call.pointer(0).value.targets) {
    const Region *own = step.state.regions.find(id);
    const bool isVolatile =
        names.kindOf(id) == RegionInfo::Declared && step.program.objects[id].isVolatile;
    if (!step.pass.store) {
      clobber(step, id, Targets(names.forgotten()));
    } else if (!own || own->isExposed || isVolatile) {
      // The store knows which addresses the others put there.
      handOut(step, reachableFrom(step, pointeesOf(step, Value::address(id)) |= pointeesOf(
                                            step, Value::address(own ? names.older(id) : id))));
      clobber(step, id);
    }
  }
  if (step.pass.store)
    forgetMemosAt(step, names.forgotten(), {});
}

/// Each of so many pointers may take the place of another.
void modelPermute(LibraryCall &call) {
  Step &step = call.step;
  const ir::Type type = step.pass.pointerType();
  const Range indices(0, call.integer(1).range().hi() - 1);
  if (indices.isEmpty())
    return;
  const Operand place =
      advance(step, {call.pointer(0).value}, Operand::within(indices), sizeOf(type));
  const Region *list = onlyRegion(step, place.value);
  const bool isList = list && list->shape == Region::PointerList;
  mayStore(step, place, type, load(step, place, type).value);
  if (isList)
    markShape(step, place, Region::PointerList);
}

constexpr unsigned quiet = LibraryModel::leavesErrno;
constexpr LibraryModel primitiveTable[] = {
    {"__numan_enter", ".", returnsAnything},
    {"__numan_read", "bii", modelReadElements, leavesErrno},
    {"__numan_send", "bii", modelSendElements, leavesErrno},
    {"__numan_write", "bii", modelWriteElements, leavesErrno},
    {"__numan_read_any_string", "z", returnsAnything, leavesErrno},
    {"__numan_write_string", "biii", modelWriteString, leavesErrno},
    {"__numan_write_wide_string", "biii", modelWriteString, wide | quiet},
    {"__numan_within", "b", modelWithin, leavesErrno},
    {"__numan_within_wide", "b", modelWithin, wide | quiet},
    {"__numan_may_cut", "b", modelMayCut, leavesErrno},
    {"__numan_between", "ii", modelBetween<true>, leavesErrno},
    {"__numan_up_to", "ii", modelBetween<false>, leavesErrno},
    {"__numan_new_bytes", "i", modelNewBytes, LibraryModel::allocates | quiet},
    {"__numan_new_string", "ii", modelNewString, leavesErrno},
    {"__numan_new_list", "pip", modelNewList, quiet},
    {"__numan_own_bytes", "ii", modelOwnBytes, leavesErrno},
    {"__numan_own_string", "iii", modelOwnString, leavesErrno},
    {"__numan_own_list", "ipi", modelOwnList, quiet},
    {"__numan_own_copy", "ipi", modelOwnCopy, quiet},
    {"__numan_may_free", "p", modelMayFree<false>, leavesErrno},
    {"__numan_may_free_all", "p", modelMayFree<true>, leavesErrno},
    {"__numan_keeps", "p", modelKeep, quiet},
    {"__numan_unsettle", "p", modelUnsettle, leavesErrno},
    {"__numan_permute", "pi", modelPermute, leavesErrno},
};

} // namespace

ModelTable primitiveModels() { return primitiveTable; }

} // namespace numan::fixpoint
