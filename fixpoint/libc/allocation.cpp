// Models of the functions that allocate and free (C17 7.22.3, POSIX.1-2017). Any allocation may
// fail.
#include "libc/objects.h"
#include "semantics/access.h"
#include "semantics/bounded_elements.h"
#include "semantics/breaches.h"
#include "semantics/lifetime.h"
#include "semantics/memory.h"
#include "semantics/pointer_bounds.h"
#include "semantics/possible_sizes.h"
#include "semantics/strings.h"
#include "semantics/written_elements.h"

namespace numan::fixpoint {
namespace {

/// A size that may be too large is not cut down: those executions go on, with a null pointer.
void returnNewObject(LibraryCall &call, Operand size, Contents contents = {}) {
  tighten(call.step, size);
  if (meet(size.range(), {0, call.step.pass.maxObjectSize()}).isEmpty())
    return call.returns(Operand::constant(0));
  // An object that the failed call left behind would blur the one that the code goes on to fill.
  const bool failsApart = call.step.isResultTested;
  if (failsApart) {
    call.fork([&](LibraryCall &failed) { failed.returns(nullFor(failed.step, size)); });
    keepPossibleSizes(call.step, size);
  }
  const Operand address = newHeapObject(call, size, std::move(contents));
  call.returns(failsApart ? address : orNull(address));
}

template <std::size_t Size> void modelMalloc(LibraryCall &call) {
  returnNewObject(call, call.requestedSize(Size));
}

void modelCalloc(LibraryCall &call) {
  Step &step = call.step;
  const bool mayBeText = call.size(0).range().is(1) || call.size(1).range().is(1);
  Operand size = call.product(0, 1);
  tighten(step, size);
  if (!mayBeText || size.range().isConstant() || size.range().lo() < 1 ||
      size.range().lo() > step.pass.maxObjectSize())
    return returnNewObject(call, size, Contents::zeros());
  size = preserved(step, size);
  const Operand address = newHeapObject(call, size, Contents::zeros());
  terminate(step, address, plus(size, -1), 1);
  call.returns(orNull(address));
}

void modelPosixMemalign(LibraryCall &call) {
  const ir::Type type = call.step.pass.pointerType();
  const Operand place = call.buffer(0, Operand::constant(sizeOf(type)));
  call.fork([&](LibraryCall &failed) {
    mayStore(failed.step, place, type, Value::constant(0));
    failed.returns(Operand::within({1, INT32_MAX}));
  });
  store(call.step, place, type, newHeapObject(call, call.size(2)), call.expression(0));
  call.returns(Operand::constant(0));
}

/// Checks that the first argument is null or the start of a live heap object, and returns it.
Value checkFreeable(LibraryCall &call) {
  Step &step = call.step;
  const CheckRef check = call.check(0).as(CheckKind::Lifetime);
  Operand pointer = call.pointer(0);
  tighten(step, pointer);
  const Value &value = pointer.value;
  std::optional<Failure::Kind> flaw;
  bool mayHold = mayBeNull(value) || value.kind != Value::Address;
  if (value.kind != Value::Address) {
    if (!isNull(value))
      flaw = Failure::NotAllocated;
  } else {
    for (const RegionId id : value.targets) {
      const RegionInfo &info = step.pass.names.region(id);
      const Region *region = step.region(id);
      const bool isInput = info.kind == RegionInfo::Input;
      const bool isHeap = info.kind == RegionInfo::Heap && info.id != ir::none;
      mayHold |= region && (isInput || (isHeap && value.range.mayBeZero()));
      if (info.kind == RegionInfo::Dead || (isHeap && (!region || region->mayBeDead)))
        flaw = Failure::AlreadyFreed;
      else if (!isHeap)
        flaw = isInput ? Failure::NotAllocated : Failure::OutsideHeap;
      else if (!value.range.is(0) || value.mayBeNearNull || value.mayBeGarbage)
        flaw = Failure::InsideAllocation;
    }
  }
  if (mayHold)
    noteHolds(step, check);
  if (flaw) {
    noteViolation(step, check, {});
    if (Reason *reason = noteFailure(step, check, !mayHold))
      reason->failure = {*flaw};
  }
  if (!mayHold && check.site != ir::none)
    step.end();
  return value;
}

void modelFree(LibraryCall &call) {
  const Value pointer = checkFreeable(call);
  if (!call.step.isOver())
    releasePointee(call.step, pointer);
}

/// What an object of any size holds once the pointer's object has been copied to its start.
Contents carriedOver(Step &step, const Value &pointer) {
  constexpr std::size_t mostJoined = 16;
  if (pointer.kind != Value::Address || (step.pass.store && pointer.targets.size() > mostJoined))
    return isNull(pointer) ? Contents() : Contents::unknown(pointeesOf(step, pointer));
  std::optional<Contents> joined;
  if (pointer.mayBeNull)
    joined.emplace();
  for (const RegionId id : pointer.targets)
    if (const Region *region = step.region(id)) {
      Contents contents = region->contents;
      const Patch tail = Patch::uninitialized(static_cast<Offset>(region->size.lo()), offsetLimit);
      if (region->size.isConstant())
        contents.write(tail, step.pass.memory());
      else
        contents.mayWrite(tail, step.pass.memory());
      if (joined)
        joined->absorb(contents, step.pass.memory());
      else
        joined = std::move(contents);
    }
  return joined.value_or(Contents());
}

/// How many of the object's first bytes have been written, if that is known.
std::optional<Operand> writtenPart(Step &step, const Value &pointer) {
  const Region *region = step.relates() ? onlyRegion(step, pointer) : nullptr;
  if (!region)
    return std::nullopt;
  const RegionId id = pointer.targets.front();
  if (!region->contents.hasUninitialized())
    return preserved(step, sizeOfTarget(step, pointer));
  const Dim dim = step.pass.names.find({DimInfo::Filled, id});
  if (dim == noDim || !step.state.relations->mentions(Variable(dim)))
    return std::nullopt;
  return preserved(step, {Value::number(Range::atLeast(0)), Variable(dim)});
}

void reallocate(LibraryCall &call, const Operand &wanted) {
  Step &step = call.step;
  const Value old = checkFreeable(call);
  if (step.isOver())
    return;
  Operand size = preserved(step, wanted);
  tighten(step, size);
  if (isNull(old))
    return returnNewObject(call, size);
  call.fork([&](LibraryCall &failed) {
    // A request for no bytes may free the object and return null.
    if (size.range().mayBeZero())
      releasePointee(failed.step, orNull({old}).value);
    failed.returns(nullFor(failed.step, size));
  });

  keepPossibleSizes(step, size);
  if (step.isOver())
    return;
  Contents contents = carriedOver(step, old);
  const auto written = writtenPart(step, old);
  const auto length =
      lengthOfCopiedString(step, {old}, minimum(step, size, bytesLeft(step, {old})));
  const std::vector<ClaimId> keptClaims = claimsKeptByMove(step, old, regionOfCall(call));
  const CarriedElements elements = carriedElements(step, call.expression(0), size);
  const CarriedBounds bounds = carriedBounds(step, call.pointer(0), call.expression(0), size);
  releasePointee(step, old);
  for (const RegionId id : old.targets)
    if (!step.region(id))
      contents.retarget(id, step.pass.names.dead());
  const Operand address = newHeapObject(call, size, std::move(contents));
  std::erase_if(step.state.breaches, [&](const Breach &breach) {
    return breach.region == regionOfCall(call) && std::ranges::count(keptClaims, breach.claim) > 0;
  });
  giveElements(step, address.value, elements);
  giveBounds(step, address.value, bounds);
  if (length)
    noteString(step, address, *length);
  if (written && step.pass.options.tracksFilling && onlyRegion(step, address.value))
    assignDim(step, step.pass.names.intern({DimInfo::Filled, address.value.targets.front()}),
              minimum(step, *written, size));
  call.returns(address);
}

void modelRealloc(LibraryCall &call) { reallocate(call, call.requestedSize(1)); }
void modelReallocarray(LibraryCall &call) { reallocate(call, call.product(1, 2)); }

void modelStrdup(LibraryCall &call) {
  Step &step = call.step;
  const Text source = call.string(0, call.count() > 1 ? std::optional(call.size(1)) : std::nullopt);
  if (step.isOver())
    return;
  const Operand length = named(step, source.length);
  // The source may be the very object that the new one takes its name from.
  const bool isRenamed = source.pointer.value.targets.contains(regionOfCall(call));
  const Operand address = newHeapObject(call, scale(plus(length, 1), call.unit()));
  if (isRenamed)
    writeText(step, address, length, call.unit());
  else
    copyText(step, address, {source.pointer, length}, call.unit());
  markAsString(step, address);
  call.returns(orNull(address));
}

/// Reads a line into `size` bytes, or fails having written any of them.
void readLineInto(LibraryCall &call, const Operand &buffer, const Operand &size) {
  call.fork([&](LibraryCall &failed) {
    scramble(failed.step, buffer, size);
    failed.returns(Operand::constant(-1));
  });
  const Operand length = upTo(call.step, 1, plus(size, -1));
  writeData(call.step, buffer, length, 1);
  call.returns(length);
}

/// A line that fits stays in the buffer, whose capacity is taken on trust; a longer one moves.
void modelGetline(LibraryCall &call) {
  Step &step = call.step;
  const ir::Type pointerType = step.pass.pointerType(), sizeType = step.pass.sizeType();
  call.preserveArguments();
  const Operand line = call.buffer(0, Operand::constant(sizeOf(pointerType))),
                capacity = call.buffer(1, Operand::constant(sizeOf(sizeType)));
  const Value old = load(step, line, pointerType).value;
  if (step.isOver())
    return;
  // A stream in error leaves everything as it is.
  if (!isNull(old))
    call.fork([&](LibraryCall &kept) {
      Step &there = kept.step;
      Operand buffer{old};
      buffer.value.mayBeNull = false;
      if (onlyRegion(there, buffer.value))
        there.state.regions[old.targets.front()].isOptional = false;
      Operand room =
          preserved(there, convert(there, load(there, capacity, sizeType, call.expression(1)),
                                   sizeType.bits, false));
      assumeAtMost(there, Operand::constant(1), room);
      room.value.range = meet(room.range(), Range::atLeast(1));
      if (room.value.isEmpty())
        return there.end();
      buffer = checkAccess(there, {kept.check(0).site}, buffer, room);
      store(there, line, pointerType, buffer);
      readLineInto(kept, buffer, room);
    });
  call.mayReturn(Range::constant(-1));
  scramble(step, {old}, Operand::within(Range::atLeast(0)));
  releasePointee(step, old.kind == Value::Address ? orNull({old}).value : old);
  const Operand size = fresh(step, {1, step.pass.maxObjectSize()}),
                buffer = newHeapObject(call, size, Contents::unknown());
  store(step, capacity, sizeType, size, call.expression(1));
  call.fork([&](LibraryCall &failed) {
    store(failed.step, line, pointerType, orNull(buffer), call.expression(0));
    failed.returns(Operand::constant(-1));
  });
  store(step, line, pointerType, buffer, call.expression(0));
  readLineInto(call, buffer, size);
}

constexpr unsigned allocates = LibraryModel::allocates;
constexpr LibraryModel allocationTable[] = {
    {"malloc valloc", "i", modelMalloc<0>, allocates},
    {"aligned_alloc memalign", "ii", modelMalloc<1>, allocates},
    {"calloc", "ii", modelCalloc, allocates},
    {"posix_memalign", "bii", modelPosixMemalign, allocates | LibraryModel::keepsNoPointer},
    {"realloc", "hi", modelRealloc, allocates},
    {"reallocarray", "hii", modelReallocarray, allocates},
    {"free", "h", modelFree, leavesErrno},
    {"strdup __strdup", "b", modelStrdup},
    {"strndup __strndup", "bi", modelStrdup},
    {"wcsdup", "b", modelStrdup, LibraryModel::wide},
    {"getline", "bbp", modelGetline},
    {"getdelim __getdelim", "bbip", modelGetline},
};

} // namespace

ModelTable allocationModels() { return allocationTable; }

} // namespace numan::fixpoint
