#include "report/explanations.h"

#include <fmt/format.h>

namespace numan::driver {
namespace {

using fixpoint::Failure;
using fixpoint::Span;

bool isInformative(ir::Int128 bound) {
  return -fixpoint::informativeLimit < bound && bound < fixpoint::informativeLimit;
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

std::string subjectOf(const ir::Site &site) {
  return site.subject.empty() ? "the pointer" : "'" + site.subject + "'";
}

std::string describeIndex(const ir::Site &site, const Failure &failure) {
  const auto [least, most] = failure.size;
  return "the index is " + spell(failure.offset) + ", but must be " +
         (least == most && least >= INT32_MAX - 1 ? "0 or more"
          : least == most                         ? fmt::format("0 to {}", least - 1)
          : site.kind == ir::Site::Subscript      ? "within the array"
                                                  : "below the array's length");
}

std::string describeOverrun(const ir::Program &program, const ir::Site &site,
                            const fixpoint::Reason &reason) {
  const Failure &failure = reason.failure;
  const Span &offset = failure.offset;
  std::string text;
  if (site.kind != ir::Site::Access)
    text = "the call touches " + spell(failure.length) + " bytes" +
           (offset.lo == 0 && offset.hi == 0 ? "" : " at offset " + spell(offset)) + ", but ";
  else if (offset.lo == offset.hi || reason.facts.quantities.empty())
    text = "the access is at byte " + spell(offset) + ", but ";
  if (failure.kind == Failure::InputOverrun)
    return text + subjectOf(site) + " points into an object of the caller's, of unknown size";
  if (failure.kind == Failure::MemberOverrun)
    return text + subjectOf(site) + " is confined to a member array" +
           (failure.size.lo == failure.size.hi ? " of " + spell(failure.size) + " bytes" : "");
  text += fmt::format("{} points to {} bytes", subjectOf(site),
                      failure.sizeFormula.empty() ? spell(failure.size) : failure.sizeFormula);
  if (const auto &from = failure.allocation; from && from->file != ir::none && from->line != 0)
    text += fmt::format(", allocated at {}:{}", program.files[from->file].path, from->line);
  return text;
}

} // namespace

std::string describe(const ir::Program &program, const ir::Site &site,
                     const fixpoint::Reason &reason) {
  switch (reason.failure.kind) {
  case Failure::Unexplained:
    break;
  case Failure::UnknownObject:
    return "the object that " + subjectOf(site) + " points to is unknown";
  case Failure::Garbage:
    return subjectOf(site) +
           " may be uninitialised, or overwritten with something else than a pointer";
  case Failure::Index:
    return describeIndex(site, reason.failure);
  case Failure::Function:
    return subjectOf(site) + " points to a function";
  case Failure::Overrun:
  case Failure::InputOverrun:
  case Failure::MemberOverrun:
    return describeOverrun(program, site, reason);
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

std::string describe(const fixpoint::Assumption &assumption) {
  const auto name = [&](const char *otherwise = "''") {
    return assumption.name.empty() ? otherwise : "'" + assumption.name + "'";
  };
  using enum fixpoint::Assumption::Kind;
  switch (assumption.kind) {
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
  case ProgramName:
    return "'main' is assumed to get at least one argument, the program's name";
  case Rounding:
    return fmt::format("floats are assumed to be rounded to nearest, also after {}", name());
  case SignalHandler:
    return "the signal handler's writes are assumed to happen during this call, and not to "
           "interleave with later code, unless they are to volatile objects";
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
  case Thread:
    return "the thread's writes are assumed to happen during this call, and not to interleave with "
           "later code";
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
