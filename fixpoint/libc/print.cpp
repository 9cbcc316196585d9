// Models of the printf family (C17 7.21.6 and 7.29.2). The length of the output is the sum of
// those of its conversions, so that it stays related to the lengths of the strings in it.
#include "libc/format.h"
#include "libc/measured.h"
#include "libc/objects.h"
#include "semantics/clobber.h"
#include "semantics/memory.h"
#include "semantics/sharing.h"
#include "value/floats.h"
#include "value/machine_range.h"

#include <algorithm>
#include <cmath>

namespace numan::fixpoint {
namespace {

struct Output {
  Operand length = Operand::within(Range::atLeast(0));
  bool mayHoldZero = true;
  bool mayFail = true;       ///< On a character that the locale can't encode.
  bool isRepeatable = false; ///< The same arguments give the same length.
};

Wide digitsOf(Wide magnitude, Wide base) {
  Wide digits = 1;
  for (; magnitude >= base; magnitude /= base)
    ++digits;
  return digits;
}

/// The length of one integer, or a bound on either side where the flags leave it open.
Range integerLength(const Conversion &conversion, Wide value, const Range &precision) {
  const Wide base = conversion.letter == 'o' ? 8 : conversion.isOneOf("xX") ? 16 : 10;
  const Wide digits = digitsOf(value < 0 ? -value : value, base);
  const Wide sign = value < 0 || (conversion.isOneOf("di") &&
                                  (conversion.hasFlag('+') || conversion.hasFlag(' ')));
  const Wide least = value == 0 && precision.mayBeZero() ? 0 : std::max(digits, precision.lo());
  const Wide most = std::max(digits, precision.hi());
  return {sign + least, sign + most + (conversion.hasFlag('#') ? 2 : 0)};
}

/// Negative precisions stand for none.
Range floatLength(const Conversion &conversion, const Value &value, const Range &precision,
                  bool isLong) {
  constexpr Wide usualPrecision = 6, notFinite = 9, signPointAndExponent = 12, allHexDigits = 28;
  const Wide unstated = conversion.isOneOf("aA") ? allHexDigits : usualPrecision;
  const Wide fraction = std::max(precision.hi(), precision.lo() < 0 ? unstated : 0);
  if (!conversion.isOneOf("fF"))
    return {1, fraction + signPointAndExponent - (isLong || conversion.isOneOf("aA") ? 0 : 4)};
  const double magnitude = std::max(-lowestFloat(value), highestFloat(value));
  // Rounding may carry into one more digit.
  const Wide digits = isLong ? 4933
                      : std::isinf(magnitude)
                          ? 309
                          : static_cast<int>(std::log10(magnitude + 1) + 1e-9) + 1;
  const bool hasSign = std::signbit(lowestFloat(value)) || !conversion.flags.empty();
  return {1, std::max(hasSign + digits + 1 + fraction, value.mayBeNan ? notFinite : 0)};
}

/// Goes through the conversions of a format and their arguments.
class Printer {
public:
  /// `first` is the first variadic argument, or the va_list.
  Printer(LibraryCall &call, std::size_t first, bool hasList)
      : call_(call), step_(call.step), first_(first), next_(first), hasList_(hasList) {}

  Output run(const Format *format) {
    constexpr Wide widestCount = 8;
    if (format && (hasList_ || matchesArguments(*format)))
      return print(*format);
    if (hasList_)
      call_.assume(Assumption::UnknownListFormat);
    else
      passToUnknownFormat(call_, next_, {0, widestCount});
    return {};
  }

private:
  static bool isNumbered(const Conversion &conversion) {
    return conversion.number != Conversion::absent;
  }
  std::size_t argumentOf(const Conversion &conversion) const {
    return first_ + static_cast<std::size_t>(conversion.number) - 1;
  }

  bool matchesArguments(const Format &format) const {
    std::size_t index = next_;
    const auto takes = [&](ir::Type::Kind kind) {
      return index < call_.count() && call_.type(index++).kind == kind;
    };
    return std::ranges::all_of(format.conversions, [&](const Conversion &conversion) {
      if (isNumbered(conversion) != isNumbered(format.conversions.front()))
        return false;
      if (isNumbered(conversion)) {
        if (conversion.number < 1 || conversion.number > Wide(call_.count()) ||
            conversion.width == Conversion::starred || conversion.precision == Conversion::starred)
          return false;
        index = argumentOf(conversion);
      }
      if ((conversion.width == Conversion::starred && !takes(ir::Type::Int)) ||
          (conversion.precision == Conversion::starred && !takes(ir::Type::Int)))
        return false;
      if (conversion.isOneOf("sSn"))
        return takes(ir::Type::Pointer);
      if (conversion.isOneOf("aAeEfFgG"))
        return takes(ir::Type::Float);
      return conversion.letter == 'm' ||
             (index < call_.count() && call_.type(index++).kind != ir::Type::Float);
    });
  }

  Output print(const Format &format) {
    if (std::ranges::any_of(format.conversions, [](auto &each) { return each.letter == 'n'; }))
      call_.preserveArguments();
    output_ = {
        Operand::constant(format.literals), false, false,
        std::ranges::none_of(format.conversions, [](auto &each) { return each.isOneOf("mn"); })};
    std::size_t unused = next_;
    for (const Conversion &conversion : format.conversions) {
      if (isNumbered(conversion) && !hasList_)
        next_ = argumentOf(conversion);
      const Range width = amount(conversion.width).range();
      const Operand body = convert(conversion, amount(conversion.precision));
      unused = std::max(unused, next_);
      if (step_.isOver())
        return {};
      const Range field = conversion.width == Conversion::absent ? Range::constant(0)
                          : width.lo() >= 0                      ? width
                                            : Range(0, std::max(-width.lo(), width.hi()));
      output_.mayFail |= field.hi() > INT32_MAX;
      output_.length = add(step_, output_.length, padded(body, field));
    }
    if (!hasList_)
      skipArguments(call_, unused);
    return output_;
  }

  Operand padded(const Operand &body, const Range &field) const {
    const Range &range = body.range();
    return field.hi() <= range.lo() ? body
                                    : Operand::within({std::max(range.lo(), field.lo()),
                                                       std::max(range.hi(), field.hi())});
  }

  Operand amount(Wide stated) {
    if (stated != Conversion::starred)
      return Operand::constant(stated);
    return hasList_ ? Operand{Value::any(intType)} : call_.integer(next_++);
  }

  Range integer(unsigned bits, bool isSigned) {
    if (hasList_)
      return Range::ofType(bits, isSigned);
    const std::size_t index = next_++;
    if (call_.type(index).kind == ir::Type::Pointer)
      call_.skip(index);
    // An address may be read back from the text.
    if (step_.pass.store && call_.type(index).bits >= step_.program.pointerBits)
      handOut(step_, call_.pointer(index).value.targets);
    return call_.type(index).bits < bits
               ? Range::ofType(bits, isSigned)
               : wrap(call_.integer(index, isSigned).range(), bits, isSigned);
  }

  Operand convert(const Conversion &conversion, const Operand &precision) {
    constexpr Wide longestMessage = 1024, longestPointer = 18;
    if (conversion.isOneOf("sS"))
      return string(conversion, precision);
    if (conversion.isOneOf("cC"))
      return character(conversion);
    if (conversion.letter == 'n')
      return storeCount(conversion);
    if (conversion.letter == 'm')
      return Operand::within({0, longestMessage});
    if (conversion.letter == 'p') {
      integer(step_.program.pointerBits, false);
      return Operand::within({1, std::max(longestPointer, precision.range().hi() + 2) + 1});
    }
    const Range length = number(conversion, precision.range());
    // A group of digits may be followed by a separator of several bytes.
    return Operand::within(conversion.hasFlag('\'') ? Range(length.lo(), 4 * length.hi()) : length);
  }

  Range number(const Conversion &conversion, const Range &precision) {
    if (!conversion.isOneOf("diouxX")) {
      const bool isLong = hasList_ ? conversion.modifier == "L" : call_.type(next_).bits > 64;
      return floatLength(conversion, hasList_ ? anyFloat() : call_.real(next_++), precision,
                         isLong);
    }
    const Range values = integer(conversion.integerBits(step_.program), conversion.isOneOf("di"));
    if (values.isEmpty())
      return values;
    Range length = Range::none();
    for (const Wide value :
         {values.lo(), values.hi(), std::clamp<Wide>(0, values.lo(), values.hi())})
      length = join(length, integerLength(conversion, value, precision));
    return {length.lo(), length.hi()};
  }

  /// How many characters of the output so many of an argument become.
  Operand transcoded(const Conversion &conversion, const Operand &count) {
    constexpr Wide longestEncoding = 6;
    if (conversion.unit(step_.program) == call_.unit())
      return count;
    output_.mayFail = true;
    return Operand::within({0, count.range().hi() * (call_.unit() > 1 ? 1 : longestEncoding)});
  }

  Operand character(const Conversion &conversion) {
    const auto bits = static_cast<unsigned>(conversion.unit(step_.program)) * 8;
    output_.mayHoldZero |= integer(bits, false).mayBeZero();
    return transcoded(conversion, Operand::constant(1));
  }

  Operand string(const Conversion &conversion, const Operand &precision) {
    const Range &stated = precision.range();
    if (hasList_) {
      call_.assume(Assumption::ListedStrings);
      return transcoded(conversion, Operand::within({0, stated.lo() < 0 ? infinity : stated.hi()}));
    }
    std::optional<Operand> limit;
    if (stated.hi() >= 0)
      limit = stated.lo() >= 0 ? precision : Operand::within(Range::atLeast(0));
    const std::size_t index = next_++;
    const Offset unit = conversion.unit(step_.program);
    // A %n may have changed the string since it was measured.
    const bool mayRecall = unit == call_.unit() && !hasWritten_;
    const Text text = mayRecall
                          ? call_.string(index, limit)
                          : checkText(step_, call_.check(index), call_.pointer(index), unit, limit);
    return transcoded(conversion, text.length);
  }

  Operand storeCount(const Conversion &conversion) {
    const ir::Type type{ir::Type::Int, true, conversion.integerBits(step_.program)};
    output_.length = preserved(step_, output_.length);
    hasWritten_ = true;
    if (hasList_) {
      clobberEscaped(step_, false);
    } else {
      // The length counts all the literal characters, also those that follow.
      const Value count =
          Value::number({0, std::min<Wide>(output_.length.range().hi(), INT32_MAX)});
      mayStore(step_, call_.buffer(next_++, Operand::constant(sizeOf(type))), type, count);
    }
    return Operand::constant(0);
  }

  LibraryCall &call_;
  Step &step_;
  const std::size_t first_;
  std::size_t next_;
  const bool hasList_;
  bool hasWritten_ = false;
  Output output_;
};

void print(LibraryCall &call, std::size_t format, bool hasList,
           void (*deliver)(LibraryCall &, const Output &)) {
  forEachFormat(call, format, Dialect::Print, [&](LibraryCall &outcome, const Format *parsed) {
    Output output = Printer(outcome, format + 1, hasList).run(parsed);
    output.length = measuredOutput(outcome, format, output.length, !hasList && output.isRepeatable);
    if (!outcome.step.isOver())
      deliver(outcome, output);
  });
}

/// A length that no int holds is a failure too.
void returnLength(LibraryCall &call, const Output &output) {
  Operand length = output.length;
  if (!call.resultType() || call.step.isOver())
    return;
  if (!tightenTo(call.step, length, {0, INT32_MAX}) || output.mayFail)
    call.mayReturn(Range::constant(-1));
  assumeAtMost(call.step, length, Operand::constant(INT32_MAX));
  length.value.range = meet(length.range(), {0, INT32_MAX});
  call.returns(length);
}

/// A call that fails stops early, and ends its output there.
void failHalfway(LibraryCall &call, const Operand &to, const Operand &length) {
  call.fork([&](LibraryCall &failed) {
    writeData(failed.step, to, upTo(failed.step, 0, length), failed.unit());
    failed.returns(Operand::constant(-1));
  });
}

void write(LibraryCall &call, const Operand &to, const Operand &length, const Output &output) {
  if (output.mayHoldZero || output.mayFail)
    writeData(call.step, to, length, call.unit());
  else
    writeText(call.step, to, length, call.unit());
}

Output kept(Step &step, Output output) {
  output.length = named(step, output.length);
  return output;
}

void toStream(LibraryCall &call, const Output &output) {
  call.returns(Operand::within({-1, std::min<Wide>(output.length.range().hi(), INT32_MAX)}));
}

void toBuffer(LibraryCall &call, const Output &printed) {
  const Output output = kept(call.step, printed);
  const Operand to = call.buffer(0, plus(output.length, 1));
  if (output.mayFail)
    failHalfway(call, to, output.length);
  write(call, to, output.length, output);
  returnLength(call, output);
}

void toLimitedBuffer(LibraryCall &call, const Output &printed) {
  Step &step = call.step;
  Output output = kept(step, printed);
  Operand room = preserved(step, call.size(1));
  tighten(step, room);
  // Unlike snprintf, swprintf fails if the output is cut.
  output.mayFail |= call.unit() > 1 && !provesAtMost(step, plus(output.length, 1), room);
  if (room.range().mayBeZero())
    call.fork([&](LibraryCall &unwritten) {
      assumeAtMost(unwritten.step, room, Operand::constant(0));
      unwritten.skip(0);
      returnLength(unwritten, output);
    });
  assumeAtMost(step, Operand::constant(1), room);
  if (step.isOver())
    return;
  room.value.range = room.range().without(0);
  const Operand length = minimum(step, output.length, plus(room, -1)),
                all = scale(room, call.unit());
  const Operand used = scale(plus(length, 1), call.unit()),
                to = call.buffer(0, call.hasRoom(0, all) ? all : used);
  if (printed.mayFail)
    failHalfway(call, to, length);
  // glibc then leaves the buffer without a terminator.
  if (call.unit() > 1 && !step.isOver() && !provesAtMost(step, plus(output.length, 1), room)) {
    call.fork([&](LibraryCall &cut) {
      scramble(cut.step, to, used);
      cut.returns(Operand::constant(-1));
    });
    if (output.length.range().lo() >= room.range().hi())
      return step.end();
  }
  write(call, to, length, printed);
  returnLength(call, output);
}

void toNewBuffer(LibraryCall &call, const Output &printed) {
  Step &step = call.step;
  const ir::Type type = step.pass.pointerType();
  const Output output = kept(step, printed);
  const Operand place = call.buffer(0, Operand::constant(sizeOf(type)));
  call.fork([&](LibraryCall &failed) {
    store(failed.step, place, type, {Value::any(type)});
    failed.returns(Operand::constant(-1));
  });
  Operand length = output.length;
  assumeAtMost(step, length, Operand::constant(INT32_MAX));
  length.value.range = meet(length.range(), {0, INT32_MAX});
  const Operand address = newHeapObject(call, plus(length, 1));
  write(call, address, length, output);
  markAsString(step, address);
  store(step, place, type, address, call.expression(0));
  call.returns(length);
}

void toExit(LibraryCall &call, const Output &) { call.step.end(); }

template <std::size_t At, auto Deliver> void modelPrintf(LibraryCall &call) {
  print(call, At, false, Deliver);
}
template <std::size_t At, auto Deliver> void modelVprintf(LibraryCall &call) {
  print(call, At, true, Deliver);
}

/// The functions of <err.h> print no message for a null format.
template <std::size_t At, auto Deliver> void modelWarn(LibraryCall &call) {
  if (!isNull(call.pointer(At).value))
    return print(call, At, false, Deliver);
  skipArguments(call, At);
  Deliver(call, {});
}

constexpr LibraryModel printTable[] = {
    {"printf", "b*", modelPrintf<0, toStream>},
    {"__printf_chk", "-b*", modelPrintf<0, toStream>},
    {"wprintf", "b*", modelPrintf<0, toStream>, wide},
    {"__wprintf_chk", "-b*", modelPrintf<0, toStream>, wide},
    {"fprintf", "pb*", modelPrintf<1, toStream>},
    {"__fprintf_chk", "p-b*", modelPrintf<1, toStream>},
    {"fwprintf", "pb*", modelPrintf<1, toStream>, wide},
    {"dprintf syslog", "ib*", modelPrintf<1, toStream>},
    {"__dprintf_chk __syslog_chk", "i-b*", modelPrintf<1, toStream>},
    {"warn warnx", "b*", modelWarn<0, toStream>},
    {"err errx", "ib*", modelWarn<1, toExit>},
    {"sprintf", "bb*", modelPrintf<1, toBuffer>},
    {"__sprintf_chk", "b--b*", modelPrintf<1, toBuffer>},
    {"snprintf", "bib*", modelPrintf<2, toLimitedBuffer>},
    {"__snprintf_chk", "bi--b*", modelPrintf<2, toLimitedBuffer>},
    {"swprintf", "bib*", modelPrintf<2, toLimitedBuffer>, wide},
    {"__swprintf_chk", "bi--b*", modelPrintf<2, toLimitedBuffer>, wide},
    {"asprintf", "bb*", modelPrintf<1, toNewBuffer>},
    {"__asprintf_chk", "b-b*", modelPrintf<1, toNewBuffer>},
    {"vprintf", "b-", modelVprintf<0, toStream>},
    {"__vprintf_chk", "-b-", modelVprintf<0, toStream>},
    {"vwprintf", "b-", modelVprintf<0, toStream>, wide},
    {"vfprintf", "pb-", modelVprintf<1, toStream>},
    {"__vfprintf_chk", "p-b-", modelVprintf<1, toStream>},
    {"vfwprintf", "pb-", modelVprintf<1, toStream>, wide},
    {"vdprintf vsyslog", "ib-", modelVprintf<1, toStream>},
    {"vsprintf", "bb-", modelVprintf<1, toBuffer>},
    {"__vsprintf_chk", "b--b-", modelVprintf<1, toBuffer>},
    {"vsnprintf", "bib-", modelVprintf<2, toLimitedBuffer>},
    {"__vsnprintf_chk", "bi--b-", modelVprintf<2, toLimitedBuffer>},
    {"vswprintf", "bib-", modelVprintf<2, toLimitedBuffer>, wide},
    {"vasprintf", "bb-", modelVprintf<1, toNewBuffer>},
    {"__vasprintf_chk", "b-b-", modelVprintf<1, toNewBuffer>},
};

} // namespace

ModelTable printModels() { return printTable; }

} // namespace numan::fixpoint
