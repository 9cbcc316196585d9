#include "report/explanations.h"

#include <fmt/format.h>

namespace numan::driver {
namespace {

using fixpoint::Failure;
using fixpoint::Span;

bool isInformative(ir::Int128 bound) {
  constexpr ir::Int128 limit = fixpoint::informativeLimit / 2; // Half of an int says as little.
  return -limit < bound && bound < limit;
}

std::string spell(const Span &span) {
  if (span.lo == span.hi)
    return fmt::format("{}", span.lo);
  if (isInformative(span.lo) && isInformative(span.hi))
    return fmt::format("{} to {}", span.lo, span.hi);
  return isInformative(span.lo)   ? fmt::format("{} or more", span.lo)
         : isInformative(span.hi) ? fmt::format("{} or less", span.hi)
                                  : "any number";
}

bool isBounded(const Span &span) {
  return span.lo == span.hi || (isInformative(span.lo) && isInformative(span.hi));
}

std::string spellBytes(const Span &span) {
  return spell(span) + (span.hi == 1 ? " byte" : " bytes");
}

std::string subjectOf(const Goal &goal) {
  return goal.pointer.empty() ? "the pointer" : "'" + goal.pointer + "'";
}

bool mayWrap(const Goal &goal, const Failure &failure) {
  return !goal.difference.empty() &&
         (failure.offset.hi >= UINT32_MAX - fixpoint::informativeLimit || failure.offset.lo < 0);
}

/// Only the side on which the index may leave the array.
std::string describeIndex(const Failure &failure, bool isCertain) {
  const auto [least, most] = failure.offset;
  const Span &size = failure.size;
  if (isCertain || (isInformative(least) && isInformative(most))) {
    const std::string text = "the index is " + spell(failure.offset);
    if (size.lo != size.hi)
      return text + ", and the array's length is " + spell(size);
    return text + (isInformative(size.lo) ? fmt::format(", but must be 0 to {}", size.lo - 1)
                   : least < 0            ? ", but must not be negative"
                                          : "");
  }
  if (most >= size.lo && !isInformative(most))
    return least < 0 && !isInformative(least) ? "nothing bounds the index"
                                              : "the index has no upper bound";
  return "the index may be negative";
}

std::string describeOverrun(const ir::Program &program, const ir::Site &site,
                            const fixpoint::Reason &reason, const Goal &goal) {
  const Failure &failure = reason.failure;
  const Span &offset = failure.offset;
  std::string text;
  if (site.kind == ir::Site::Access) {
    if (isBounded(offset) &&
        (offset.lo == offset.hi || offset.lo < 0 || reason.facts.quantities.empty()))
      text = "the access is at byte " + spell(offset) + ", but ";
  } else if (isBounded(failure.length)) {
    text = "the call touches " + spellBytes(failure.length) +
           (offset.hi == 0 || !isBounded(offset) ? "" : " at offset " + spell(offset)) + ", but ";
  } else {
    text = "nothing bounds the bytes that the call touches, and ";
  }
  if (failure.kind == Failure::InputOverrun)
    return text + subjectOf(goal) + " points into an object of the caller's, of unknown size";
  if (failure.kind == Failure::MemberOverrun)
    return text + subjectOf(goal) + " is confined to a member array" +
           (failure.size.lo == failure.size.hi ? " of " + spell(failure.size) + " bytes" : "");
  text += subjectOf(goal) + " points to " +
          (!failure.sizeFormula.empty() ? failure.sizeFormula + " bytes"
           : isBounded(failure.size)    ? spellBytes(failure.size)
                                        : "an object of unknown size");
  if (const auto &from = failure.allocation; from && from->file != ir::none && from->line != 0)
    text += fmt::format(", allocated at {}:{}", program.files[from->file].path, from->line);
  return text;
}

/// Empty if the goal says it all.
std::string describeFailure(const ir::Program &program, const ir::Site &site,
                            const fixpoint::Reason &reason, const Goal &goal, bool isCertain) {
  if (mayWrap(goal, reason.failure))
    return fmt::format("'{}' is unsigned, and {} below zero", goal.difference,
                       isCertain ? "wraps" : "may wrap");
  switch (reason.failure.kind) {
  case Failure::Unexplained:
  case Failure::UnknownObject:
    break;
  case Failure::Garbage:
    return subjectOf(goal) +
           " may be uninitialised, or overwritten with something other than a pointer";
  case Failure::Index:
    return describeIndex(reason.failure, isCertain);
  case Failure::Function:
    return subjectOf(goal) + " points to a function";
  case Failure::Overrun:
  case Failure::InputOverrun:
  case Failure::MemberOverrun:
    return describeOverrun(program, site, reason, goal);
  case Failure::NotAllocated:
    return "'" + site.text + "' is not known to come from an allocation";
  case Failure::AlreadyFreed:
    return "'" + site.text + "' may have been freed already";
  case Failure::OutsideHeap:
    return "'" + site.text + "' points outside the heap";
  case Failure::InsideAllocation:
    return "'" + site.text + "' may not be the start of its allocation";
  }
  return "";
}

} // namespace

std::string describe(const ir::Program &program, const Check &check, const fixpoint::Reason &reason,
                     const Goal &goal, const std::string &facts) {
  const bool isCertain = check.status == Status::Error;
  std::string detail = describeFailure(program, program.sites[check.site], reason, goal, isCertain);
  if (isCertain && detail.empty() && !check.needsReaching)
    detail = "it is never true " + goal.text;
  const std::string known =
      (facts.empty() ? "" : "here " + facts + (detail.empty() ? "" : ", and ")) + detail;
  if (isCertain && !check.needsReaching)
    return known;
  return "could not show " + (isCertain ? "that no execution gets here" : goal.text) +
         (known.empty() ? "" : ": " + known);
}

std::string describe(const fixpoint::Assumption &assumption) {
  const auto name = [&](const char *otherwise = "''") {
    return assumption.name.empty() ? otherwise : "'" + assumption.name + "'";
  };
  using enum fixpoint::Assumption::Kind;
  switch (assumption.kind) {
  case AllocatorHook:
    return fmt::format("the hook {} is assumed to be replaced only by a function that behaves like "
                       "the library's own choice",
                       name());
  case Assembly:
    return "inline assembly is not analysed: assumed to write only what its arguments reach, to "
           "stay in bounds, to free nothing and to keep no pointer";
  case AssemblyCallsBack:
    return "inline assembly is handed a function: its writes are assumed to happen during this "
           "call, and not to interleave with later code, as a thread's or a signal handler's may";
  case BodilessCallback:
    return "the callback may have no body: it is then assumed to stay in bounds and to write "
           "nothing";
  case BufferApart:
    if (assumption.name.empty())
      return "the buffers behind a caller's stored pointers are assumed not to overlap its structs";
    return fmt::format(
        "the buffer {} is assumed not to overlap the caller's structs, or the pointer to it",
        name());
  case CallsBack:
    return fmt::format(
        "{} is handed a function: its writes are assumed to happen during this call, and not to "
        "interleave with later code, as a thread's or a signal handler's may",
        name("the callee"));
  case CountedBy:
    return "a member marked 'counted_by' is assumed to have its elements on entry; writes to it or "
           "its count are checked only where they name the member";
  case DeclaredTypes:
    return "a caller's pointers are assumed to point to whole objects of their declared types, so "
           "that unlike types overlap only as character arrays";
  case Environment:
    return "the result of 'getenv' is assumed to stay as it is, and not to be compared with "
           "another pointer into the environment";
  case DeviceMemory:
    return "a volatile access at a fixed address is assumed to be to a device: in bounds, and "
           "apart from the program's objects";
  case NewObject:
    return fmt::format("{} is assumed to return a new object, as its attributes say", name());
  case ReadOnly:
    return fmt::format("{} is assumed not to write through its pointers to 'const'", name());
  case KeptBuffer:
    return fmt::format("the callers of this function are assumed to ensure {}, on which the "
                       "invariants of structs rest",
                       name());
  case LinkedObjects:
    return "a pointer to a struct that the library reads from a caller's memory is assumed to be "
           "null or to point to a whole one, also after callbacks and writes to other objects";
  case ListedBuffers:
    return "the buffers in the 'va_list' are not checked";
  case ListedStrings:
    return "the strings in the 'va_list' are not checked";
  case NoBody:
    return fmt::format("{} has no body: assumed to write only what its arguments reach, to stay in "
                       "bounds, to free nothing and to keep no pointer",
                       name());
  case NoCharacter:
    return "a number that is no character is assumed to be in no class of <ctype.h>";
  case NoReentry:
    return "code outside the program is assumed not to call the library while one of its functions "
           "has yet to return";
  case NotNullNotEmpty:
    return "in a contract, 'len(p) <= 0' stands for a null pointer: one that is not null is "
           "assumed to have an element";
  case OneObject:
    return fmt::format("{} is assumed to point into the object of the pointer that it is compared "
                       "with, or to its end",
                       name());
  case ProgramName:
    return "'main' is assumed to get at least one argument, the program's name";
  case Rounding:
    return fmt::format("floats are assumed to be rounded to nearest, also after {}", name());
  case SizeNotNegative:
    return fmt::format("the size of {} is assumed not to be negative", name("this object"));
  case StaysInBounds:
    return fmt::format("{} has no body: assumed to stay in bounds", name());
  case StreamBuffer:
    return "the stream's buffer is assumed to outlive the stream, and to be left to it";
  case StringKeepsLength:
    return fmt::format(
        "the string {} is assumed to keep its length while other pointers are written through",
        name());
  case TypeInvariant:
    return fmt::format(
        "the invariant {} is assumed of what a caller hands in: the library's functions "
        "establish and preserve it, and nothing else may write those members{}",
        assumption.name, assumption.name.find("[i]") != std::string::npos ? " or elements" : "");
  case UnknownCallTarget:
    return "the target of this call is unknown: assumed to be outside the program, or a function "
           "whose address is taken and that has as many parameters";
  case UnknownCallee:
    return "if the callee is outside the program, it is assumed to write only what its arguments "
           "reach, to stay in bounds, to free nothing and to keep no pointer";
  case UnknownComparator:
    return "the comparator is unknown: assumed to be outside the program, or a function whose "
           "address is taken and that has two parameters";
  case UnknownFormat:
    return "the format is not known, or does not match the arguments: it is assumed to use no more "
           "arguments than it is given, and no integer as a pointer";
  case UnknownListFormat:
    return "the format is not known: it is assumed to hold no '%n', and the strings in the "
           "'va_list' are not checked";
  }
  return "";
}

std::string describe(const fixpoint::Fallback &fallback) {
  if (fallback.kind == fixpoint::Fallback::GivenUp)
    return fmt::format("'{}' spent its work budget, and was given up", fallback.name);
  return fmt::format("'{}' {}", fallback.name,
                     fallback.kind == fixpoint::Fallback::WorkSpent
                         ? "spent its work budget: the rest was analysed with ranges"
                         : "reached a limit on its work or size, and gave coarser results there");
}

} // namespace numan::driver
