// Models of the functions that call the program back (C17 7.14, 7.22.4 and 7.22.5, POSIX.1-2017).
#include "libc/library_call.h"
#include "pass/scoped.h"
#include "semantics/clobber.h"
#include "semantics/memory.h"
#include "semantics/sharing.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

/// Small numbers and -1 are not functions, but the likes of SIG_IGN.
bool isUnknownCallback(const Pass &pass, const Value &pointer) {
  if (pointer.kind != Value::Address)
    return !pointer.range.isConstant();
  return std::ranges::any_of(
      pointer.targets, [&](RegionId id) { return pass.names.kindOf(id) != RegionInfo::Code; });
}

/// The functions with a body that an argument may point to.
std::vector<ir::FunctionId> callbacksAt(LibraryCall &call, std::size_t index) {
  const Pass &pass = call.step.pass;
  const Value pointer = call.pointer(index).value;
  std::vector<ir::FunctionId> found;
  const bool isUnknown = isUnknownCallback(pass, pointer);
  if (isUnknown)
    found = pass.index.addressTaken;
  else
    for (const RegionId id : pointer.targets)
      if (pass.names.kindOf(id) == RegionInfo::Code)
        found.push_back(pass.names.functionOf(id));
  if (std::erase_if(found, [&](auto id) { return pass.program.functions[id].blocks.empty(); }) ||
      isUnknown)
    call.assume(Assumption::BodilessCallback);
  return found;
}

/// The array of a sort or a search. The offsets of its first and last elements are kept in
/// dimensions of their own, which outlast the statements of the comparator.
class Elements {
public:
  Elements(Step &step, const Operand &base, const Operand &bytes, const Range &size)
      : size_(size), pointer_(base.value) {
    const Operand last = subtract(step, add(step, base, bytes), Operand::within(size));
    const Range steps = Range::atLeast(0) * size;
    pointer_.room.move(steps);
    // The array has been checked, so each element lies within its bounds.
    pointer_.room.ensureAhead(size.lo());
    pointer_.range = meet(base.range() + steps, Range::atMost(last.range().hi()));
    if (!step.relates())
      return;
    const std::uint64_t key = std::uint64_t(1) << 62 | std::uint64_t(step.pass.mode.context) << 1;
    first_ = step.pass.names.ghost(key);
    last_ = step.pass.names.ghost(key + 1);
    assignDim(step, first_, base.number());
    assignDim(step, last_, last);
  }

  bool isEmpty() const { return pointer_.range.isEmpty(); }

  Operand any(Step &step) const {
    Operand element = first_ == noDim ? Operand() : fresh(step, pointer_.range);
    element.value = pointer_;
    if (element.form) {
      assumeRelation(step, *element.form >= Variable(first_));
      assumeRelation(step, *element.form <= Variable(last_));
    }
    return element;
  }

  /// Lets each element take the value of any other.
  void shuffle(Step &step) const {
    if (!size_.isConstant())
      scramble(step, {pointer_}, Operand::within(size_));
    else if (!pointer_.range.isConstant())
      copyBytes(step, {pointer_}, {pointer_}, Operand::within(size_));
  }

  void forget(Step &step) const {
    for (const Dim dim : {first_, last_})
      if (dim != noDim && !step.isOver())
        step.state.relations->forget(Variable(dim));
  }

private:
  Range size_;
  Value pointer_;
  Dim first_ = noDim, last_ = noDim;
};

/// Whether it is qsort_r, whose last argument is the comparator's third.
bool hasContext(const LibraryCall &call, bool isSearch) { return !isSearch && call.count() == 5; }

/// The state after one call of a comparator, whose first argument is `key` if there is one.
State compareOnce(LibraryCall &call, ir::FunctionId id, const Elements &elements,
                  const std::optional<Value> &key) {
  Pass &pass = call.step.pass;
  State state = call.step.state;
  Step step(pass, state);
  Arguments arguments{{key ? Operand{*key} : elements.any(step), elements.any(step)},
                      {pass.pointerType(), pass.pointerType()}};
  if (hasContext(call, key.has_value())) {
    arguments.values.push_back({call.pointer(call.count() - 1).value});
    arguments.types.push_back(pass.pointerType());
  }
  call.callbacks.callInContext(step, id, arguments);
  return state;
}

/// Makes the state cover any number of comparisons, and of moves if there is no key.
void compareUntilStable(LibraryCall &call, const std::vector<ir::FunctionId> &comparators,
                        const Elements &elements, const std::optional<Value> &key) {
  constexpr unsigned joins = 2, patience = 5;
  Step &step = call.step;
  WideningSchedule schedule(joins, patience);
  for (bool grew = true; grew && !step.isOver();) {
    State next = step.state;
    for (const ir::FunctionId id : comparators)
      join(step.pass, next, compareOnce(call, id, elements, key));
    if (!key) {
      Step moving(step.pass, next);
      elements.shuffle(moving);
      moving.finish();
    }
    grew = extend(step.pass, step.state, next, schedule);
  }
}

/// The array is argument `At`, followed by its length, its elements' size and the comparator.
template <std::size_t At> void modelSortOrSearch(LibraryCall &call) {
  constexpr bool isSearch = At == 1;
  Step &step = call.step;
  Pass &pass = step.pass;
  const Operand bytes = call.product(At + 1, At + 2), base = call.buffer(At, bytes);
  if (step.isOver())
    return;
  auto comparators = callbacksAt(call, At + 3);
  if (isUnknownCallback(pass, call.pointer(At + 3).value)) {
    call.assume(Assumption::UnknownComparator);
    std::erase_if(comparators, [&](ir::FunctionId id) {
      return pass.program.functions[id].parameters.size() != 2U + hasContext(call, isSearch);
    });
    // That of a library's caller may use the library.
    for (const ir::ObjectId id : pass.reach.globals)
      if (pass.inputs && pass.index.isPrivateVariable(id))
        clobber(step, id);
  }
  const auto key = isSearch ? std::optional(call.pointer(0).value) : std::nullopt;
  const Scoped context(pass.mode.context, pass.findings.enter(pass.mode.context, call.site));
  const Elements elements(step, base, bytes, call.size(At + 2).range());
  step.finish();
  if (!elements.isEmpty())
    compareUntilStable(call, comparators, elements, key);
  if (isSearch && !elements.isEmpty())
    call.fork([&](LibraryCall &found) {
      found.returns(elements.any(found.step));
      elements.forget(found.step);
    });
  elements.forget(step);
  call.returns(Operand::constant(0));
}

/// Checks the functions from any later state. What they write is dropped: the front end has made
/// every read that could see it do so, and nothing follows a function that runs at exit.
void checkLater(LibraryCall &call, const std::vector<ir::FunctionId> &functions) {
  Pass &pass = call.step.pass;
  const Scoped context(pass.mode.context, pass.findings.enter(pass.mode.context, call.site));
  for (const ir::FunctionId id : functions)
    call.fork([&](LibraryCall &later) {
      later.callbacks.callLater(later.step, id, {});
      later.step.end();
    });
}

void modelAtexit(LibraryCall &call) { checkLater(call, callbacksAt(call, 0)); }

template <std::size_t At> void modelSignal(LibraryCall &call) {
  const ir::Program &program = call.step.program;
  std::vector<ir::FunctionId> handlers = callbacksAt(call, At);
  if (isUnknownCallback(call.step.pass, call.pointer(At).value))
    std::erase_if(handlers, [&](ir::FunctionId id) {
      const std::vector<ir::VarId> &parameters = program.functions[id].parameters;
      return parameters.size() > 3 ||
             (!parameters.empty() && program.variables[parameters[0]].type.kind != ir::Type::Int);
    });
  checkLater(call, handlers);
}

/// Likewise for a thread, on the argument that follows its function.
void startThread(LibraryCall &call, std::size_t index) {
  Pass &pass = call.step.pass;
  if (call.step.isOver())
    return;
  const Value argument = call.pointer(index + 1).value;
  if (pass.store) {
    shared(call.step, argument.targets);
    pass.store->noteConcurrency();
  }
  const auto starts = callbacksAt(call, index);
  const Scoped context(pass.mode.context, pass.findings.enter(pass.mode.context, call.site));
  for (const ir::FunctionId id : starts) {
    State later = call.step.state;
    Step there(call.step, later);
    forgetChangeableMemory(there, ir::none);
    const Targets returned =
        call.callbacks.callBack(there, id, {{{argument}}, {pass.pointerType()}});
    if (pass.store)
      handOut(there, returned);
  }
}

void modelThread(LibraryCall &call) { startThread(call, 0); }

void modelPthreadCreate(LibraryCall &call) {
  const Operand size = Operand::constant(call.step.program.longBits / 8);
  scramble(call.step, call.buffer(0, size), size);
  startThread(call, 2);
  call.returns(Operand::within({0, INT32_MAX}));
}

constexpr LibraryModel callbackTable[] = {
    {"qsort", "biic", modelSortOrSearch<0>, keepsPointer},
    {"qsort_r", "biicp", modelSortOrSearch<0>, keepsPointer},
    {"bsearch", "pbiic", modelSortOrSearch<1>, keepsPointer},
    {"atexit at_quick_exit", "c", modelAtexit, keepsPointer},
    {"signal __sysv_signal bsd_signal", "ic", modelSignal<1>, keepsPointer},
    {"__numan_interrupt", "c", modelSignal<0>, keepsPointer},
    {"__numan_thread", "cp", modelThread, keepsPointer},
    {"pthread_create", "bpcp", modelPthreadCreate, keepsPointer},
};

} // namespace

ModelTable callbackModels() { return callbackTable; }

} // namespace numan::fixpoint
