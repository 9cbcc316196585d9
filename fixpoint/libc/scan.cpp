// Models of the scanf family (C17 7.21.6 and 7.29.2). A number that is converted may have any
// value, its old one too. Stopping before a string is an outcome of its own, so that the result
// tells which strings have been terminated.
#include "libc/format.h"
#include "libc/objects.h"
#include "semantics/clobber.h"
#include "semantics/memory.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

bool isAssigned(const Conversion &conversion) { return !conversion.hasFlag('*'); }

ir::Type scalarType(const ir::Program &program, const Conversion &conversion) {
  if (conversion.letter == 'p')
    return {ir::Type::Pointer, false, program.pointerBits};
  if (conversion.isOneOf("diouxXn"))
    return {ir::Type::Int, conversion.isOneOf("din"), conversion.integerBits(program)};
  const std::uint32_t longDoubleBits = program.pointerBits == 64 ? 128 : 96;
  return {ir::Type::Float, false,
          conversion.modifier.empty()  ? 32
          : conversion.modifier == "l" ? 64
                                       : longDoubleBits};
}

class Scanner {
public:
  /// `available` is the length of the input.
  Scanner(LibraryCall &call, std::size_t first, Operand available)
      : call_(call), step_(call.step), next_(first), available_(std::move(available)) {}

  void run(const Format *format) {
    if (!format || !matchesArguments(*format)) {
      call_.returns(Operand::within({-1, static_cast<Wide>(call_.count() - next_)}));
      return passToUnknownFormat(call_, next_, Range::atLeast(0));
    }
    call_.preserveArguments();
    for (const Conversion &conversion : format->conversions)
      if (isAssigned(conversion) && !step_.isOver())
        assign(conversion, next_++);
    skipArguments(call_, next_);
    call_.returns(Operand::within({certain_, assigned_}));
  }

private:
  bool matchesArguments(const Format &format) const {
    std::size_t index = next_;
    return std::ranges::all_of(format.conversions, [&](const Conversion &conversion) {
      return !isAssigned(conversion) ||
             (index < call_.count() && call_.type(index++).kind == ir::Type::Pointer);
    });
  }

  void assign(const Conversion &conversion, std::size_t index) {
    if (conversion.isOneOf("sS[cC")) {
      if (!conversion.hasFlag('m'))
        call_.mayReturn({certain_, assigned_});
      else
        failToAllocate(index);
      const Range failed(certain_, assigned_);
      certain_ = ++assigned_;
      return assignCharacters(conversion, index, failed);
    }
    const ir::Type type = scalarType(step_.program, conversion);
    const Operand size = Operand::constant(sizeOf(type)), place = call_.buffer(index, size);
    if (conversion.letter == 'n')
      return mayStore(step_, place, type,
                      Value::number({0, std::min<Wide>(available_.range().hi(), INT32_MAX)}));
    ++assigned_;
    if (type.bits > 64)
      scramble(step_, place, size);
    else
      store(step_, place, type, {Value::any(type)}, call_.expression(index));
  }

  /// glibc stores null where the conversion fails. Out of memory, it also frees the earlier
  /// strings, stores null for them, and returns EOF.
  void failToAllocate(std::size_t index) {
    const ir::Type type = step_.pass.pointerType();
    const auto fail = [&](const std::vector<std::size_t> &holders, const Range &result) {
      call_.fork([&](LibraryCall &failed) {
        for (const std::size_t holder : holders)
          mayStore(failed.step, failed.buffer(holder, Operand::constant(sizeOf(type))), type,
                   Value::constant(0));
        failed.returns(Operand::within(result));
      });
    };
    fail({index}, {certain_, assigned_});
    allocated_.push_back(index);
    if (certain_ >= 0)
      fail(allocated_, Range::constant(-1));
  }

  /// `failed` is the result if this conversion is the one to fail.
  void assignCharacters(const Conversion &conversion, std::size_t index, const Range &failed) {
    constexpr Wide longestEncoding = 6;
    const Offset unit = conversion.unit(step_.program);
    const bool isString = !conversion.isOneOf("cC");
    const Wide width = conversion.width > 0 ? conversion.width : isString ? infinity : 1;
    Operand most = minimum(step_, Operand::within({1, width}), available_);
    if (unit < call_.unit())
      most = Operand::within(most.range() * Range::constant(longestEncoding));
    const Operand length = upTo(step_, 1, most);
    if (step_.isOver())
      return;
    const Operand size = scale(plus(length, isString), unit);
    Operand place = Operand::none();
    if (conversion.hasFlag('m')) {
      const ir::Type type = step_.pass.pointerType();
      const Operand holder = call_.buffer(index, Operand::constant(sizeOf(type)));
      place = newHeapObject(call_, size);
      store(step_, holder, type, place, call_.expression(index));
    } else {
      place = call_.buffer(index, size);
      // An encoding error, or the end of the input, may come after some characters are stored.
      if (unit != call_.unit() || (!isString && width > 1))
        call_.fork([&](LibraryCall &halfway) {
          scramble(halfway.step, place, size);
          halfway.returns(Operand::within(failed));
        });
    }
    if (!isString)
      scramble(step_, place, size);
    else if (available_.range().hasHi())
      writeText(step_, place, length, unit);
    else
      writeData(step_, place, length, unit);
  }

  LibraryCall &call_;
  Step &step_;
  std::size_t next_;
  /// Unbounded for a stream, whose characters may be zero too.
  const Operand available_;
  Wide certain_ = -1, assigned_ = 0;
  std::vector<std::size_t> allocated_; ///< The arguments of the `m` conversions so far.
};

void scan(LibraryCall &call, std::size_t format, const Operand &available) {
  forEachFormat(call, format, Dialect::Scan, [&](LibraryCall &outcome, const Format *parsed) {
    Scanner(outcome, format + 1, available).run(parsed);
  });
}

template <std::size_t At> void modelScanf(LibraryCall &call) {
  scan(call, At, Operand::within(Range::atLeast(0)));
}

void modelSscanf(LibraryCall &call) {
  const Operand length = call.string(0).length;
  if (!call.step.isOver())
    scan(call, 1, preserved(call.step, length));
}

void modelVscanf(LibraryCall &call) {
  call.assume(Assumption::ListedBuffers);
  clobberEscaped(call.step, false);
  call.returns(Operand::within({-1, INT32_MAX}));
}

constexpr LibraryModel scanTable[] = {
    {"scanf", "b*", modelScanf<0>},   {"wscanf", "b*", modelScanf<0>, wide},
    {"fscanf", "pb*", modelScanf<1>}, {"fwscanf", "pb*", modelScanf<1>, wide},
    {"sscanf", "bb*", modelSscanf},   {"swscanf", "bb*", modelSscanf, wide},
    {"vscanf", "s-", modelVscanf},    {"vfscanf", "ps-", modelVscanf},
    {"vsscanf", "ss-", modelVscanf},
};

} // namespace

ModelTable scanModels() { return scanTable; }

} // namespace numan::fixpoint
