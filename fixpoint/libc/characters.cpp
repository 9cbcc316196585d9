// Models of <ctype.h> (C17 7.4), as functions and as glibc's macros over tables. Characters are
// classified as in the "C" locale, unless the program can change it.
#include "libc/objects.h"
#include "semantics/character_classes.h"
#include "semantics/evaluate.h"

namespace numan::fixpoint {
namespace {

using namespace ctype;

template <Class Kind> void modelIsClass(LibraryCall &call) {
  Step &step = call.step;
  const ir::ExprId character = call.expression(0);
  const bool hasEntry = peekAs(step, character, true).isWithin({firstEntry, lastEntry});
  if (!hasEntry)
    call.assume(Assumption::NoCharacter);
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
  pointer.room.move(pointer.range);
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

constexpr LibraryModel characterTable[] = {
    {"isupper", "i", modelIsClass<Upper>},
    {"islower", "i", modelIsClass<Lower>},
    {"isalpha", "i", modelIsClass<Alpha>},
    {"isdigit", "i", modelIsClass<Digit>},
    {"isxdigit", "i", modelIsClass<Hex>},
    {"isspace", "i", modelIsClass<ctype::Space>},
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

ModelTable characterModels() { return characterTable; }

} // namespace numan::fixpoint
