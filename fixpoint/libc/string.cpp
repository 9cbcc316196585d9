// Models of <string.h> (C17 7.24).
#include "libc/library_call.h"
#include "semantics/memory.h"
#include "semantics/strings.h"

namespace numan::fixpoint {
namespace {

void modelMemmove(LibraryCall &call) {
  const Operand length = call.size(2), from = call.buffer(1, length), to = call.buffer(0, length);
  call.returns(preserved(call.step, to));
  copyBytes(call.step, to, from, length);
}

void modelMemset(LibraryCall &call) {
  const Operand length = call.size(2), to = call.buffer(0, length);
  call.returns(preserved(call.step, to));
  fillBytes(call.step, to, length, call.arguments.values[1].value);
}

void modelStrlen(LibraryCall &call) {
  Operand string = call.pointer(0);
  call.returns(checkString(call.step, call.check(0), string));
}

void modelStrcpy(LibraryCall &call) {
  Operand from = call.pointer(1);
  const Operand length = checkString(call.step, call.check(1), from),
                to = call.buffer(0, plus(length, 1));
  call.returns(preserved(call.step, to));
  writeString(call.step, to, length, Value::number({1, 255}));
}

constexpr LibraryModel models[] = {
    {"memcpy", "bbi", modelMemmove, LibraryModel::keepsNoPointer},
    {"memmove", "bbi", modelMemmove, LibraryModel::keepsNoPointer},
    {"memset", "bii", modelMemset, LibraryModel::keepsNoPointer},
    {"strlen", "b", modelStrlen, LibraryModel::keepsNoPointer},
    {"strcpy", "bb", modelStrcpy, LibraryModel::keepsNoPointer},
};

} // namespace

std::span<const LibraryModel> stringModels() { return models; }

} // namespace numan::fixpoint
