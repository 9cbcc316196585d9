// Models of <ctype.h> (C17 7.4), as functions and as glibc's macros over tables. Characters are
// classified as in the "C" locale, unless the program can change it.
#include "libc/characters.h"

#include "flow/walk.h"
#include "libc/objects.h"
#include "semantics/backward.h"
#include "semantics/evaluate.h"
#include "semantics/strings.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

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

/// The first and last characters of each run of members.
constexpr std::string_view runsOf[ClassCount] = {
    "AZ",       "az",    "AZaz", "09",     "09AFaf",
    "\t\r  ",   " ~",    "!~",   "\t\t  ", {"\0\x1f\x7f\x7f", 4},
    "!/:@[`{~", "09AZaz"};

constexpr Wide firstEntry = -128, lastEntry = 255, endOfFile = -1;

bool isMember(Class kind, Wide character) {
  const std::string_view runs = runsOf[kind];
  for (std::size_t run = 0; run < runs.size(); run += 2)
    if (runs[run] <= character && character <= runs[run + 1])
      return true;
  return false;
}

bool isBeyondAscii(Wide character) { return character < endOfFile || character > 127; }

bool mayChangeLocale(const Pass &pass) {
  return pass.program.functions[pass.entry].name != "main" ||
         std::ranges::any_of(pass.reach.functions, [&](ir::FunctionId id) {
           const std::string_view name = pass.program.functions[id].name;
           return name == "setlocale" || name == "uselocale";
         });
}

/// Keeps the executions on which the character, which has an entry, is in the class or is not.
void keepClass(Step &step, ir::ExprId character, Class kind, bool isIn) {
  const Range given = meet(peekAs(step, character, true), {firstEntry, lastEntry});
  const bool dependsOnLocale = kind != Digit && kind != Hex && mayChangeLocale(step.pass);
  Range kept = Range::none();
  bool keepsZero = false;
  for (Wide each = given.lo(); each <= given.hi(); ++each)
    if (given.contains(each) &&
        (isMember(kind, each) == isIn || (dependsOnLocale && isBeyondAscii(each)))) {
      kept = kept.isEmpty() ? Range::constant(each) : Range(kept.lo(), each);
      keepsZero |= each == 0;
    }
  if (kept.isEmpty())
    return step.end();
  kept = keepsZero ? kept : kept.without(0);
  noteCharacter(step, character, kept);
  restrictValue(step, character, kept);
}

template <Class Kind> void modelIsClass(LibraryCall &call) {
  Step &step = call.step;
  const ir::ExprId character = call.expression(0);
  const bool hasEntry = peekAs(step, character, true).isWithin({firstEntry, lastEntry});
  if (!hasEntry)
    call.assume("a number that is no character is assumed to be in no class of <ctype.h>");
  call.fork([&](LibraryCall &outside) {
    if (hasEntry)
      keepClass(outside.step, character, Kind, false);
    outside.returns(Operand::constant(0));
  });
  keepClass(step, character, Kind, true);
  call.returns(Operand::within(Range::ofType(32, true).without(0)));
}

template <Class From> void modelChangeCase(LibraryCall &call) {
  const Range given = call.integer(0).range(), entries = meet(given, {firstEntry, lastEntry});
  const bool dependsOnLocale = mayChangeLocale(call.step.pass);
  Range result = given.isWithin({firstEntry, lastEntry}) ? Range::none() : given;
  for (Wide each = entries.lo(); each <= entries.hi(); ++each) {
    const bool changes = isMember(From, each);
    result = join(result, Range::constant(changes ? each ^ ('a' - 'A') : each));
    // glibc maps a negative char to its value as an unsigned one.
    if (each < endOfFile)
      result = join(result, Range::constant(each + 256));
    if (dependsOnLocale && (changes || isBeyondAscii(each)))
      result = join(result, {firstEntry, lastEntry});
  }
  call.returns(Operand::within(given.mayBeZero() ? result : result.without(0)));
}

/// Returns the address of a pointer to the table's entry for zero.
void returnTable(LibraryCall &call, Static table, Static holder, Offset size, const Range &entry) {
  Step &step = call.step;
  const auto everywhere = [](Offset width, const Value &value) {
    return Contents(Patch{Patch::Scalars, {0, offsetLimit - width, width, width}, value});
  };
  Value pointer = provide(step, table,
                          {.contents = everywhere(size, Value::number(entry)),
                           .size = Range::constant((lastEntry - firstEntry + 1) * size),
                           .isMultiple = true})
                      .value;
  pointer.range = Range::constant(-firstEntry * size);
  const Offset width = step.program.pointerBits / 8;
  call.returns(provide(step, holder,
                       {.contents = everywhere(width, pointer),
                        .size = Range::constant(width),
                        .isMultiple = true}));
}

void modelClassTable(LibraryCall &call) {
  returnTable(call, Static::ClassTable, Static::ClassPointer, 2, Range::ofType(16, false));
}

template <Static Table, Static Holder> void modelCaseTable(LibraryCall &call) {
  returnTable(call, Table, Holder, 4, {firstEntry, lastEntry});
}

/// The class whose bit the mask is.
std::optional<Class> classOfMask(const ir::Program &program, const Range &mask) {
  for (unsigned bit = 0; bit < ClassCount; ++bit)
    if (mask.is(powerOfTwo(program.isBigEndian ? bit : bit ^ 8)))
      return static_cast<Class>(bit);
  return std::nullopt;
}

/// The character whose entry of the table of classes the expression reads, or none.
ir::ExprId characterOfEntry(Step &step, ir::ExprId id) {
  const std::vector<ir::Expr> &exprs = step.program.exprs;
  const ir::Expr &entry = exprs[withoutCasts(step.program, id)];
  if (entry.op != ir::Op::Load || entry.type.bits != 16 ||
      exprs[entry.operands[0]].op != ir::Op::PtrAdd)
    return ir::none;
  const auto [table, bytes, unused] = exprs[entry.operands[0]].operands;
  const bool isEntry = exprs[bytes].op == ir::Op::Mul &&
                       peek(step, exprs[bytes].operands[1]).range.is(2) &&
                       peek(step, table) == Value::address(regionOf(step.pass, Static::ClassTable),
                                                           Range::constant(-2 * firstEntry));
  return isEntry ? exprs[bytes].operands[0] : ir::none;
}

constexpr LibraryModel characterTable[] = {
    {"isupper", "i", modelIsClass<Upper>},
    {"islower", "i", modelIsClass<Lower>},
    {"isalpha", "i", modelIsClass<Alpha>},
    {"isdigit", "i", modelIsClass<Digit>},
    {"isxdigit", "i", modelIsClass<Hex>},
    {"isspace", "i", modelIsClass<Space>},
    {"isprint", "i", modelIsClass<Print>},
    {"isgraph", "i", modelIsClass<Graph>},
    {"isblank", "i", modelIsClass<Blank>},
    {"iscntrl", "i", modelIsClass<Control>},
    {"ispunct", "i", modelIsClass<Punct>},
    {"isalnum", "i", modelIsClass<Alnum>},
    {"tolower", "i", modelChangeCase<Upper>},
    {"toupper", "i", modelChangeCase<Lower>},
    {"toascii", "i", returnsWithin<0, 127>},
    {"isascii towlower towupper iswalnum iswalpha iswblank iswcntrl iswdigit iswgraph iswlower "
     "iswprint iswpunct iswspace iswupper iswxdigit",
     "i", returnsAnything},
    {"__ctype_b_loc", "", modelClassTable},
    {"__ctype_tolower_loc", "", modelCaseTable<Static::LowerTable, Static::LowerPointer>},
    {"__ctype_toupper_loc", "", modelCaseTable<Static::UpperTable, Static::UpperPointer>},
};

} // namespace

void noteClassTest(Step &step, ir::ExprId id, const Range &value) {
  if (id == ir::none || step.program.exprs[id].op != ir::Op::And ||
      (value.mayBeZero() && !value.is(0)))
    return;
  const auto [entry, mask, unused] = step.program.exprs[id].operands;
  if (const ir::ExprId character = characterOfEntry(step, entry); character != ir::none)
    if (const auto kind = classOfMask(step.program, peek(step, mask).range))
      keepClass(step, character, *kind, !value.is(0));
}

ModelTable characterModels() { return characterTable; }

} // namespace numan::fixpoint
