// Models of the allocation functions (C17 7.22.3).
#include "libc/library_call.h"
#include "semantics/arithmetic.h"
#include "semantics/lifetime.h"

namespace numan::fixpoint {
namespace {

/// One region for each call site and the last few calls that led to it.
RegionId heapRegion(LibraryCall &call) {
  constexpr std::size_t callsRemembered = 3;
  Pass &pass = call.step.pass;
  std::uint64_t key = 0;
  for (const ir::SiteId site : pass.findings.callChain(pass.context, callsRemembered))
    key = key * 2097143 + site + 1;
  return pass.names.intern(RegionInfo::Heap, call.call.site, key);
}

void returnNewObject(LibraryCall &call, const Operand &size, Contents contents) {
  if (size.range().lo() > call.step.pass.maxObjectSize())
    return call.returns(Operand::constant(0));
  Operand address = allocate(call.step, heapRegion(call), size, std::move(contents), true);
  address.value.mayBeNull = true;
  call.returns(std::move(address));
}

void modelMalloc(LibraryCall &call) { returnNewObject(call, call.size(0), Contents()); }

void modelCalloc(LibraryCall &call) {
  const std::uint64_t key = call.step.program.exprs.size() + call.call.site;
  returnNewObject(call, multiply(call.step, call.size(0), call.size(1), key), Contents::zeros());
}

void modelFree(LibraryCall &call) { releasePointee(call.step, call.pointer(0).value); }

constexpr LibraryModel models[] = {
    {"malloc", "i", modelMalloc, LibraryModel::allocates},
    {"calloc", "ii", modelCalloc, LibraryModel::allocates},
    {"free", "p", modelFree},
};

} // namespace

std::span<const LibraryModel> allocationModels() { return models; }

} // namespace numan::fixpoint
