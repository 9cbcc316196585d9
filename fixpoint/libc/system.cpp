// Models of the functions on the process, its environment and the time (C17 7.22.4 and 7.27,
// POSIX.1-2017).
#include "libc/objects.h"
#include "semantics/clobber.h"
#include "semantics/lifetime.h"
#include "semantics/memory.h"
#include "semantics/strings.h"

namespace numan::fixpoint {
namespace {

/// Where a longjmp goes on is covered by the second return of setjmp.
void modelExit(LibraryCall &call) { call.step.end(); }

/// Any read of it gives any value, so one object can stand for h_errno too.
void modelErrno(LibraryCall &call) {
  call.returns(provideOpaque(call.step, Static::Errno, Range::constant(sizeOf(intType))));
}

void modelStrerror(LibraryCall &call) {
  constexpr Wide longestMessage = 1023;
  call.returns(provideString(call.step, Static::Message, {0, longestMessage}));
}

void modelSetlocale(LibraryCall &call) {
  call.returns(orNull(provideString(call.step, Static::LocaleName, {1, INT32_MAX - 1})));
}

/// The calls with one constant name share a region, unless the program edits its environment.
std::optional<RegionId> regionOfSetting(LibraryCall &call) {
  constexpr std::uint64_t firstKey = std::uint64_t(1) << 33;
  Pass &pass = call.step.pass;
  const ir::Expr &name = pass.program.exprs[call.expression(0)];
  if (pass.store || name.op != ir::Op::Address || !pass.program.objects[name.id].isConstant ||
      std::ranges::any_of(pass.reach.functions, [&](ir::FunctionId id) {
        const LibraryModel *model = pass.index.functions[id].model;
        return model && model->changes("environ");
      }))
    return std::nullopt;
  return pass.names.intern(RegionInfo::System, ir::none, firstKey + name.id);
}

void modelGetenv(LibraryCall &call) {
  Step &step = call.step;
  call.assume(Assumption::Environment);
  const std::optional<RegionId> setting = regionOfSetting(call);
  if (const Region *known = setting ? onlyRegion(step, Value::address(*setting)) : nullptr;
      known && !known->isOptional)
    return call.returns(orNull({Value::start(*setting, known->size)}));
  const Operand length = fresh(step, {0, INT32_MAX - 1});
  const Operand address = allocate(step, setting.value_or(regionOfCall(call, RegionInfo::System)),
                                   plus(length, 1), Contents::unknown(), true);
  noteString(step, address, length);
  markAsString(step, address);
  call.returns(orNull(address));
}

/// The list that `environ` points to may be the program's own, and is edited in place.
void modelSetenv(LibraryCall &call) {
  Step &step = call.step;
  const ir::Type type = step.pass.pointerType();
  for (const ir::ObjectId id : step.pass.reach.globals)
    if (const ir::Object &object = step.program.objects[id];
        object.isExported && object.name.ends_with("environ") && step.state.regions.find(id))
      for (const RegionId list : load(step, {Value::address(id)}, type).value.targets)
        clobber(step, list);
  call.returns(Operand::within({-1, 0}));
}

ir::Type longType(const LibraryCall &call) {
  return {ir::Type::Int, true, call.step.program.longBits};
}

void modelTime(LibraryCall &call) {
  const ir::Type *result = call.resultType();
  const ir::Type type =
      result && result->bits > call.step.program.longBits ? *result : longType(call);
  call.storeUnlessNull(0, type, {Value::any(type)});
}

/// The size of a struct timeval or timespec.
Operand timeSize(const LibraryCall &call) { return Operand::constant(2 * sizeOf(longType(call))); }

void modelGettimeofday(LibraryCall &call) {
  Step &step = call.step;
  call.preserveArguments();
  const ir::Type type = longType(call);
  const Operand time = call.bufferOrNull(0, timeSize(call)),
                zoneSize = Operand::constant(2 * sizeOf(intType));
  scramble(step, call.bufferOrNull(1, zoneSize), zoneSize);
  store(step, time, type, {Value::any(type)});
  store(step, advance(step, time, Operand::constant(1), sizeOf(type)), type,
        Operand::within({0, 999'999}));
  call.returns(Operand::constant(0));
}

void modelClockGettime(LibraryCall &call) {
  scramble(call.step, call.buffer(1, timeSize(call)), timeSize(call));
  call.returns(Operand::within({-1, 0}));
}

void modelNanosleep(LibraryCall &call) {
  call.buffer(0, timeSize(call));
  scramble(call.step, call.bufferOrNull(1, timeSize(call)), timeSize(call));
  call.returns(Operand::within({-1, 0}));
}

/// The nine ints of a struct tm are followed by an offset and the name of a zone.
Operand brokenTimeSize(const LibraryCall &call) {
  const Offset word = sizeOf(call.step.pass.pointerType());
  return Operand::constant((9 * sizeOf(intType) + word - 1) / word * word + 2 * word);
}

void storeBrokenTime(LibraryCall &call, const Operand &place) {
  const Range any = Range::ofType(32, true);
  const Range fields[] = {{0, 60}, {0, 59}, {0, 23}, {1, 31}, {0, 11}, any, {0, 6}, {0, 365}};
  Step &step = call.step;
  scramble(step, place, brokenTimeSize(call));
  Wide index = 0;
  for (const Range &field : fields)
    store(step, advance(step, place, Operand::constant(index++), sizeOf(intType)), intType,
          Operand::within(field));
  call.returns(place);
}

void modelLocaltime(LibraryCall &call) {
  call.buffer(0, Operand::constant(sizeOf(longType(call))));
  const Operand size = brokenTimeSize(call);
  const Operand place = call.count() > 1
                            ? Operand{call.buffer(1, size).value}
                            : provide(call.step, Static::BrokenTime, {Contents(), size.range()});
  scramble(call.step, place, size);
  call.mayReturn(Range::constant(0));
  storeBrokenTime(call, place);
}

void modelMktime(LibraryCall &call) {
  scramble(call.step, call.buffer(0, brokenTimeSize(call)), brokenTimeSize(call));
}

template <bool IsBroken> void modelCtime(LibraryCall &call) {
  constexpr Wide shortestYear = 22, longestYear = 32, widestFields = 113;
  call.buffer(0, IsBroken ? brokenTimeSize(call) : Operand::constant(sizeOf(longType(call))));
  // It goes through localtime.
  if (!IsBroken)
    provide(call.step, Static::BrokenTime, {Contents::unknown(), brokenTimeSize(call).range()});
  // glibc's buffer has room for the longest.
  Region text = stringRegion(call.step, {shortestYear, IsBroken ? widestFields : longestYear});
  text.size = Range::constant(text.size.hi());
  call.returns(orNull(provide(call.step, Static::TimeText, std::move(text))));
}

/// Bounded if the format has only numeric fields. Each is an int of any value, or is made from one.
Range timeTextLength(LibraryCall &call) {
  constexpr Wide widestNumber = 11;
  const auto formats = spellings(call.step, call.pointer(2), 1);
  if (!formats || formats->size() != 1)
    return {0, call.step.pass.maxObjectSize()};
  const std::string &format = formats->front();
  Range length = Range::constant(0);
  for (std::size_t at = 0; at < format.size(); ++at) {
    const char letter = format[at] == '%' ? format[++at] : '%';
    const auto isOneOf = [&](std::string_view letters) {
      return letters.find(letter) != letters.npos;
    };
    const Wide numbers = isOneOf("CdeHIjmMSuwyY") ? 1 : isOneOf("R") ? 2 : isOneOf("DFT") ? 3 : 0;
    if (numbers == 0 && !isOneOf("%nt"))
      return {0, call.step.pass.maxObjectSize()};
    length = length + Range(1, numbers == 0 ? 1 : numbers * (widestNumber + 1) - 1);
  }
  return length;
}

void modelStrftime(LibraryCall &call) {
  Step &step = call.step;
  call.buffer(3, brokenTimeSize(call));
  const Operand room = preserved(step, call.size(1)),
                to = preserved(step, call.bufferUpTo(0, room));
  const Range known = timeTextLength(call);
  if (known.mayBeZero() || known.hi() >= room.range().lo())
    call.fork([&](LibraryCall &cut) {
      scramble(cut.step, to, room);
      cut.returns(Operand::constant(0));
    });
  const Operand length =
      upTo(step, 1, minimum(step, plus(room, -1), Operand::constant(known.hi())));
  writeText(step, to, length, 1);
  call.returns(length);
}

constexpr std::string_view zone = "tzname timezone daylight __tzname __timezone __daylight";
constexpr LibraryModel systemTable[] = {
    {"exit _exit _Exit quick_exit abort __builtin_trap __stack_chk_fail", ".", modelExit},
    {"longjmp _longjmp siglongjmp __longjmp_chk", "pi", modelExit},
    {"__errno_location __h_errno_location __errno __error", "", modelErrno, leavesErrno},
    {"strerror strsignal gai_strerror", "i", modelStrerror},
    {"getenv secure_getenv", "s", modelGetenv},
    {"setenv", "ssi", modelSetenv, keepsNothing, "environ __environ"},
    {"putenv", "s", modelSetenv, keepsPointer, "environ __environ"},
    {"unsetenv", "s", modelSetenv, keepsNothing, "environ __environ"},
    {"clearenv", "", modelSetenv, keepsNothing, "environ __environ"},
    {"system", "z", returnsAnything},
    {"getpid getppid", "", returnsWithin<0, INT32_MAX>},
    {"getuid geteuid getgid getegid clock", "", returnsAnything},
    {"sleep usleep sysconf", "i", returnsAnything},
    {"difftime", "ii", returnsAnything},
    {"tzset", "", returnsAnything, keepsNothing, zone},
    {"setlocale", "iz", modelSetlocale},
    {"uselocale", "p", returnsAnything},
    {"time", "b", modelTime},
    {"gettimeofday", "bb", modelGettimeofday},
    {"clock_gettime", "ib", modelClockGettime},
    {"nanosleep", "bb", modelNanosleep},
    {"localtime gmtime", "b", modelLocaltime, keepsNothing, zone},
    {"localtime_r gmtime_r", "bb", modelLocaltime, keepsNothing, zone},
    {"mktime timegm", "b", modelMktime, keepsNothing, zone},
    {"ctime", "b", modelCtime<false>, keepsNothing, zone},
    {"asctime", "b", modelCtime<true>},
    {"strftime", "bisb", modelStrftime, keepsNothing, zone},
};

} // namespace

ModelTable systemModels() { return systemTable; }

} // namespace numan::fixpoint
