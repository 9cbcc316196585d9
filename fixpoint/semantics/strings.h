// Strings: where the zero bytes of a region are, as numbers that relations can speak of.
#pragma once

#include "semantics/checks.h"

namespace numan::fixpoint {

/// The number of bytes from the pointer to the next zero byte; unbounded if none is known.
Operand stringLength(Step &step, const Operand &pointer);
/// Likewise, if the string can be shown to lie within the pointer's bounds.
std::optional<Operand> provenLength(Step &step, const Operand &pointer);
/// A pointer to any byte of the string.
Value bytesOfString(const Value &pointer, const Range &length);
/// Checks that a string, or its first `limit` bytes, lies in its object; returns how many bytes
/// come before the zero or the limit. `pointer` becomes that of the executions that pass.
Operand checkString(Step &step, const CheckRef &check, Operand &pointer,
                    const std::optional<Operand> &limit = {});
/// Writes `length` bytes that are not zero, with values from `characters`, and a zero after them.
void writeString(Step &step, const Operand &pointer, const Operand &length,
                 const Value &characters);
/// Learns that the string at the pointer has the length.
void noteString(Step &step, const Operand &pointer, const Operand &length);
/// Learns that the length of the string at the pointer is in the range.
void restrictLength(Step &step, const Operand &pointer, const Range &length);
/// Remembers the end of a string of the length, even once zeros are written before it.
void keepEnd(Step &step, const Operand &pointer, const Operand &length);
/// Whether the last byte of the region is known to be zero.
bool endsWithZero(Step &step, RegionId id);
/// The length of the source string, if a copy of `count` bytes is known to take in all of it.
std::optional<Operand> lengthOfCopiedString(Step &step, const Operand &source,
                                            const Operand &count);

/// Accounts for a write of `length` bytes, each a value of `bytes`, that has yet to be made.
void updateTerminators(Step &step, RegionId id, const Operand &pointer, const Operand &length,
                       const Value &bytes, bool isCertain);

/// Whether the expression reads a byte whose being zero would say something of a string.
bool readsCharacter(Step &step, ir::ExprId id);
/// If the expression reads a byte, learns from its value where the string does or does not end.
void noteCharacter(Step &step, ir::ExprId id, const Range &value);

} // namespace numan::fixpoint
