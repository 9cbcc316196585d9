#include "libc/text.h"

#include "semantics/access.h"
#include "semantics/evaluate.h"
#include "semantics/memory.h"
#include "semantics/strings.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

constexpr Wide longestScan = 2048;

Range characterAt(Step &step, const Region &region, Wide offset, Offset unit) {
  const ir::Type type = characterType(unit);
  ++step.pass.work;
  const Value value =
      region.contents.read(Slots::at(static_cast<Offset>(offset), unit), type, step.pass.memory());
  return wrap(value.asNumber(type.bits).range, type.bits, type.isSigned);
}

Range wideLengthIn(Step &step, const Region &region, const Range &offsets, Offset unit) {
  if (!offsets.isWithin({0, region.size.hi()}) || offsets.stride() % unit != 0)
    return Range::atLeast(0);
  Wide least = 0;
  for (Wide count = 0; count < longestScan; ++count) {
    const Wide at = offsets.hi() + count * unit;
    if (at + unit > region.size.hi())
      break;
    const Range character = characterAt(step, region, at, unit);
    if (character.is(0))
      return {least, (at - offsets.lo()) / unit};
    if (least == count && offsets.isConstant() && !character.mayBeZero())
      ++least;
  }
  return Range::atLeast(least);
}

Text checkWideText(Step &step, const CheckRef &check, Operand pointer, Offset unit,
                   const std::optional<Operand> &limit) {
  Operand length = textLength(step, pointer, unit);
  Operand touched = plus(length, 1);
  if (limit) {
    touched = minimum(step, touched, *limit);
    length = minimum(step, length, *limit);
  }
  pointer = checkAccess(step, check, pointer, scale(touched, unit));
  length.value.range = meet(length.range(), {0, step.pass.maxObjectSize() / unit});
  return {pointer, length};
}

std::optional<std::string> spelling(Step &step, const Region &region, Wide offset, Offset unit) {
  std::string text;
  for (; offset >= 0 && offset + unit <= region.size.lo(); offset += unit) {
    const Range character = characterAt(step, region, offset, unit);
    if (character.is(0))
      return text;
    if (!character.isConstant() || text.size() == 8 * longestScan)
      break;
    text += unit == 1 || character.isWithin({0, 127}) ? static_cast<char>(character.lo()) : '?';
  }
  return std::nullopt;
}

void fillThenTerminate(Step &step, const Operand &pointer, const Operand &length,
                       const Range &characters, Offset unit) {
  const Operand count = preserved(step, length), place = preserved(step, pointer);
  if (unit == 1)
    fillBytes(step, place, count, Value::number(characters), 1);
  else
    fillCharacters(step, place, count, Value::number(characters), unit);
  terminate(step, place, count, unit);
}

} // namespace

Operand textLength(Step &step, const Operand &pointer, Offset unit) {
  if (unit == 1)
    return stringLength(step, pointer);
  Operand place = pointer;
  tighten(step, place);
  Range range = Range::none();
  if (place.value.kind == Value::Address)
    for (const RegionId id : place.value.targets)
      if (const Region *region = step.region(id))
        range = join(range, wideLengthIn(step, *region, place.range(), unit));
  return Operand::within(range.isEmpty() ? Range::atLeast(0) : range);
}

Text checkText(Step &step, const CheckRef &check, Operand pointer, Offset unit,
               const std::optional<Operand> &limit) {
  if (step.isOver())
    return {Operand::none(), Operand::none()};
  if (unit > 1)
    return checkWideText(step, check, std::move(pointer), unit, limit);
  Operand length = checkString(step, check, pointer, limit);
  return {std::move(pointer), std::move(length)};
}

std::optional<std::vector<std::string>> spellings(Step &step, const Operand &pointer, Offset unit) {
  constexpr std::size_t mostSpellings = 8;
  const Value &value = pointer.value;
  if (step.isOver() || value.kind != Value::Address || !value.range.isConstant() ||
      value.targets.size() > mostSpellings)
    return std::nullopt;
  std::vector<std::string> found;
  for (const RegionId id : value.targets) {
    const Region *region = step.region(id);
    auto text = region ? spelling(step, *region, value.range.lo(), unit) : std::nullopt;
    if (!text)
      return std::nullopt;
    found.push_back(std::move(*text));
  }
  return found;
}

Operand named(Step &step, const Operand &number) {
  if (step.isOver())
    return Operand::none();
  return number.form ? preserved(step, number) : fresh(step, number.range());
}

Operand upTo(Step &step, Wide least, const Operand &most) {
  if (most.range().hi() < least)
    step.end();
  if (step.isOver())
    return Operand::none();
  Operand number = fresh(step, {least, most.range().hi()});
  assumeAtMost(step, number, most);
  return number;
}

Operand advance(Step &step, const Operand &pointer, const Operand &count, Offset unit) {
  return step.isOver() ? Operand::none() : movePointer(step, pointer, scale(count, unit));
}

void mayStore(Step &step, const Operand &pointer, const ir::Type &type, const Value &value) {
  Value either = load(step, pointer, type).value;
  absorb(either, value, type.bits);
  store(step, pointer, type, {either});
}

void scramble(Step &step, const Operand &pointer, const Operand &length) {
  if (step.isOver())
    return;
  // Fewer bytes may be written, which matters where they are to cover an address.
  const bool mayKeepAddress = pointer.value.kind == Value::Address && !length.range().is(0) &&
                              !pointeesOf(step, pointer.value).empty();
  fillBytes(step, pointer, mayKeepAddress ? Operand::within({0, length.range().hi()}) : length,
            {.range = {0, 255}, .mayBeForeign = true});
}

void fillCharacters(Step &step, const Operand &pointer, const Operand &count, const Value &value,
                    Offset unit) {
  if (step.isOver())
    return;
  if (unit == 1 || value.range.is(0))
    return fillBytes(step, pointer, scale(count, unit), value);
  const ir::Type type = characterType(unit);
  const Operand start{pointer.value};
  const Wide certain = start.range().isConstant() ? std::min(count.range().lo(), longestScan) : 0;
  for (Wide index = 0; index < certain; ++index)
    store(step, advance(step, start, Operand::constant(index), unit), type, {value});
  if (const Range rest(certain, count.range().hi() - 1); !rest.isEmpty())
    mayStore(step, advance(step, start, Operand::within(rest), unit), type, value);
}

void terminate(Step &step, const Operand &pointer, const Operand &length, Offset unit) {
  store(step, advance(step, pointer, length, unit), characterType(unit), Operand::constant(0));
}

void writeText(Step &step, const Operand &pointer, const Operand &length, Offset unit) {
  if (step.isOver())
    return;
  if (unit == 1)
    return writeString(step, pointer, length, Value::number({1, 255}));
  fillThenTerminate(step, pointer, length, Value::any(characterType(unit)).range.without(0), unit);
}

void writeData(Step &step, const Operand &pointer, const Operand &length, Offset unit) {
  if (step.isOver())
    return;
  const Operand count = preserved(step, length), place = preserved(step, pointer);
  fillThenTerminate(step, place, count, Value::any(characterType(unit)).range, unit);
  if (unit == 1 && !step.isOver() && place.range().isConstant())
    noteString(step, place, upTo(step, 0, count));
}

void mayCut(Step &step, const Text &text) {
  if (step.isOver())
    return;
  keepEnd(step, text.pointer, text.length);
  fillBytes(step, {text.pointer.value}, Operand::within({0, text.length.range().hi()}),
            Value::constant(0));
}

void copyText(Step &step, const Operand &to, const Text &from, Offset unit) {
  if (step.isOver() || !from.length.range().isConstant() || !to.range().isConstant() ||
      !from.pointer.range().isConstant() || from.pointer.value.targets.size() != 1)
    return writeText(step, to, from.length, unit);
  copyBytes(step, to, from.pointer, scale(from.length, unit));
  terminate(step, to, from.length, unit);
  if (unit == 1)
    noteString(step, to, from.length);
}

} // namespace numan::fixpoint
