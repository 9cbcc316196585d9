// What a test of a character's class says of the character (C17 7.4).
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint::ctype {

/// In the order of their bits in glibc's table.
enum Class : std::uint8_t {
  Upper,
  Lower,
  Alpha,
  Digit,
  Hex,
  Space,
  Print,
  Graph,
  Blank,
  Control,
  Punct,
  Alnum,
  ClassCount
};

constexpr Wide firstEntry = -128, lastEntry = 255, endOfFile = -1;

/// In the "C" locale.
bool isMember(Class kind, Wide character);
bool isBeyondAscii(Wide character);
bool mayChangeLocale(const Pass &pass);

/// Keeps the executions on which the character, which has an entry, is in the class or is not.
void keepClass(Step &step, ir::ExprId character, Class kind, bool isIn);
/// If the expression masks an entry of glibc's table of classes, as the macros of <ctype.h> do,
/// keeps the characters for which it has the value.
void noteClassTest(Step &step, ir::ExprId id, const Range &value);

} // namespace numan::fixpoint::ctype
