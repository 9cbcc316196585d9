// Reading and writing strings whose characters are `unit` bytes wide. Lengths count characters.
// Only strings of bytes have terminators; the length of a wide one is read from its contents.
#pragma once

#include "semantics/checks.h"

namespace numan::fixpoint {

struct Text {
  Operand pointer, length;
};

/// Unbounded if no terminator is known.
Operand textLength(Step &step, const Operand &pointer, Offset unit);
/// Checks that a string, or its first `limit` characters, lies in its object.
Text checkText(Step &step, const CheckRef &check, Operand pointer, Offset unit,
               const std::optional<Operand> &limit = {});
/// The strings that the pointer may point to, if all their characters are known. Wide characters
/// outside ASCII become '?'.
std::optional<std::vector<std::string>> spellings(Step &step, const Operand &pointer, Offset unit);

/// The number, with a form that survives writes, even if it had none.
Operand named(Step &step, const Operand &number);
/// A new number from `least` to `most`. The executions on which there is none end.
Operand upTo(Step &step, Wide least, const Operand &most);
Operand advance(Step &step, const Operand &pointer, const Operand &count, Offset unit);
inline ir::Type characterType(Offset unit) {
  return {ir::Type::Int, unit > 1, static_cast<std::uint32_t>(unit) * 8};
}

/// The place keeps its value or gets the new one.
void mayStore(Step &step, const Operand &pointer, const ir::Type &type, const Value &value);
/// The bytes may now hold anything.
void scramble(Step &step, const Operand &pointer, const Operand &length);
void fillCharacters(Step &step, const Operand &pointer, const Operand &count, const Value &value,
                    Offset unit);
/// Writes the zero that follows `length` characters.
void terminate(Step &step, const Operand &pointer, const Operand &length, Offset unit);
/// Writes `length` characters that are not zero, and a zero.
void writeText(Step &step, const Operand &pointer, const Operand &length, Offset unit);
/// Writes `length` characters of any value, and a zero.
void writeData(Step &step, const Operand &pointer, const Operand &length, Offset unit);
/// Any character of the string of bytes may now be zero.
void mayCut(Step &step, const Text &text);
/// Writes the characters of `from`, and a zero.
void copyText(Step &step, const Operand &to, const Text &from, Offset unit);

} // namespace numan::fixpoint
