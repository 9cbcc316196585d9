#include "entry/start.h"

#include "entry/library.h"
#include "libc/models.h"
#include "semantics/evaluate.h"
#include "semantics/library_invariants.h"
#include "semantics/library_objects.h"
#include "semantics/lifetime.h"
#include "semantics/memory.h"
#include "semantics/memos.h"
#include "semantics/statements.h"
#include "semantics/strings.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

Value constantValue(Step &step, ir::ExprId id) {
  const ir::Type &type = step.program.exprs[id].type;
  Value value = peek(step, id);
  if (value.kind == Value::Number)
    value.range = type.bits % 8 ? wrap(value.range, type.bits, false)
                                : representable(value.range, type.bits, type.isSigned);
  return value;
}

/// A long table of numbers is kept as the join of its entries.
std::optional<Patch> summaryOfTable(Step &step, const ir::Object &object) {
  constexpr std::size_t mostCells = 1 << 14;
  if (object.initializers.size() <= mostCells)
    return std::nullopt;
  const ir::Type &type = step.program.exprs[object.initializers.front().value].type;
  const Offset size = sizeOf(type);
  Value joined = Value::constant(0);
  for (const ir::Initializer &initializer : object.initializers) {
    if (sizeOf(step.program.exprs[initializer.value].type) != size ||
        initializer.offset % size != 0)
      return std::nullopt;
    absorb(joined, constantValue(step, initializer.value), static_cast<unsigned>(size) * 8);
  }
  const ir::Initializer &last = object.initializers.back();
  return Patch{Patch::Scalars,
               {0, static_cast<Offset>(last.offset + (last.count - 1) * size), size, size},
               joined};
}

Contents initialContents(Step &step, const ir::Object &object) {
  constexpr std::uint64_t longestRunOfCells = 256;
  if (object.kind == ir::Object::External)
    return Contents::unknown();
  Contents contents = Contents::zeros();
  if (const auto table = summaryOfTable(step, object)) {
    contents.write(*table, step.pass.memory());
    return contents;
  }
  for (const ir::Initializer &initializer : object.initializers) {
    const Offset size = sizeOf(step.program.exprs[initializer.value].type),
                 first = static_cast<Offset>(initializer.offset);
    const Offset last = first + static_cast<Offset>(initializer.count - 1) * size;
    const Value value = constantValue(step, initializer.value);
    if (initializer.count > longestRunOfCells)
      contents.write({Patch::Scalars, {first, last, size, size}, value}, step.pass.memory());
    else
      for (Offset at = first; at <= last; at += size)
        contents.write(at, size, value, step.pass.memory());
  }
  return contents;
}

/// A list of strings that ends with a null pointer. Its first few are regions of their own.
Operand stringList(Step &step, std::uint32_t id, const Operand &count) {
  constexpr std::uint64_t namedStrings = 3;
  Pass &pass = step.pass;
  const Offset pointerSize = sizeOf(pass.pointerType());
  const auto string = [&](std::uint64_t key) {
    const RegionId region = pass.names.intern(RegionInfo::System, id, key);
    const Operand length = fresh(step, {0, INT32_MAX - 1});
    Operand address = allocate(step, region, plus(length, 1), Contents::unknown(), false);
    if (key < namedStrings)
      noteString(step, address, length);
    step.state.regions[region].isMultiple = key == namedStrings;
    if (key == namedStrings)
      forgetRegionDims(pass, step.state, region);
    step.state.regions[region].shape = Region::String;
    address.value.mayBeNull = true;
    return address.value;
  };
  Contents contents(Patch{Patch::Scalars,
                          {0, offsetLimit - pointerSize, pointerSize, pointerSize},
                          string(namedStrings)});
  for (std::uint64_t index = 0; index < namedStrings && id == 0; ++index)
    contents.write(static_cast<Offset>(index) * pointerSize, pointerSize, string(index),
                   pass.memory());
  const RegionId list = pass.names.intern(RegionInfo::System, id, namedStrings + 1);
  Operand address =
      allocate(step, list, scale(plus(count, 1), pointerSize), std::move(contents), false);
  step.state.regions[list].shape = Region::PointerList;
  return address;
}

/// The library edits this list in place, so that any entry may come to be another, or null.
Operand environmentList(Step &step, const Operand &count) {
  Operand list = stringList(step, 1, count);
  if (std::ranges::any_of(step.pass.reach.functions, [&](ir::FunctionId id) {
        const LibraryModel *model = step.pass.index.functions[id].model;
        return model && model->changes("environ");
      })) {
    forgetRegionDims(step.pass, step.state, list.value.targets.front());
    editRegion(step, list.value.targets.front()).isMultiple = true;
  }
  return list;
}

void ageLibrary(Step &step, const Library &library) {
  Pass &pass = step.pass;
  const bool hasPrivateState = std::ranges::any_of(
      pass.reach.globals, [&](ir::ObjectId id) { return pass.index.isPrivateVariable(id); });
  if (hasPrivateState)
    noteReentry(pass);
  // A private function may be called while the globals are out of order.
  const bool hasRanges = hasPrivateState && library.isEntry(pass.entry);
  ageGlobals(step, hasRanges ? library.globalRanges() : std::vector<GlobalRange>());
}

/// The store has all that a global ever holds, and so can't tell what it starts with.
void rememberInitialFields(Step &step) {
  Pass &pass = step.pass;
  for (const Field &field : pass.index.functions[pass.entry].fields)
    if (field.isGlobal() && !field.isString() &&
        Wide(field.offset) + sizeOf(field.type) <= step.program.objects[field.global].size)
      remember(step, pass.spellings.ofField(pass.entry, field),
               Value::address(field.global, Range::constant(field.offset)),
               {initialContents(step, step.program.objects[field.global])
                    .read(Slots::at(field.offset, sizeOf(field.type)), field.type, pass.memory())});
}

void runAtStart(Interpreter &interpreter, State &state, ir::FunctionId function) {
  Step step(interpreter.pass, state);
  if (!step.isOver() && !step.program.functions[function].blocks.empty())
    interpreter.callBack(step, function, {});
}

} // namespace

void noteReentry(Pass &pass) {
  const auto leavesProgram = [&](ir::FunctionId id) {
    const ir::Function &function = pass.program.functions[id];
    const FunctionIndex &index = pass.index.functions[id];
    return index.callsIndirectly ||
           (function.blocks.empty() && !index.model && !function.writesNoMemory);
  };
  for (ir::FunctionId id = 0; id < pass.program.functions.size(); ++id)
    if (leavesProgram(id))
      return pass.findings.assume({}, Assumption::NoReentry);
}

bool isProgramStart(const ir::Program &program, ir::FunctionId entry) {
  return program.functions[entry].isStart();
}

void initializeGlobals(Step &step) {
  Store *store = step.pass.store;
  for (const ir::ObjectId id : step.pass.reach.globals) {
    const ir::Object &object = step.program.objects[id];
    const bool hasSize = object.size != ir::Object::unknownSize;
    Region region{initialContents(step, object),
                  hasSize ? Range::constant(object.size)
                          : Range(0, step.pass.maxObjectSize()).congruent(object.sizeUnit, 0)};
    if (!store) {
      install(step, id, std::move(region));
      continue;
    }
    store->setReach(id, object.isConstant
                            ? std::nullopt
                            : std::optional(object.isExported             ? Store::Exported
                                            : step.pass.index.escapes[id] ? Store::Escaped
                                                                          : Store::Private));
    store->publish(id, std::move(region));
  }
  if (store)
    store->publish(regionOf(step.pass, Static::VariablePointers),
                   {Contents::zeros(), Range::constant(sizeOf(step.pass.pointerType()))});
}

void bindMainParameters(Step &step) {
  const ir::Function &main = step.program.functions[step.pass.entry];
  const auto kindOf = [&](std::size_t index) {
    return step.program.variables[main.parameters[index]].type.kind;
  };
  bindParameters(step, main, {});
  constexpr Wide mostArguments = (1 << 28) - 1;
  std::optional<Operand> environment;
  for (const ir::ObjectId id : step.pass.reach.globals)
    if (const ir::Object &object = step.program.objects[id];
        object.kind == ir::Object::External && object.name == "environ") {
      environment = environmentList(step, Operand::within({0, mostArguments}));
      store(step, {Value::address(id)}, step.pass.pointerType(), *environment);
    }
  // Old programs give main integer parameters that stand for any input.
  if (main.parameters.size() < 2 || kindOf(0) != ir::Type::Int || kindOf(1) != ir::Type::Pointer)
    return;
  step.pass.findings.assume(main.position, Assumption::ProgramName);
  const Operand count = fresh(step, {1, mostArguments});
  assignVariable(step, main.parameters[0], count);
  assignVariable(step, main.parameters[1], stringList(step, 0, count));
  if (main.parameters.size() > 2 && kindOf(2) == ir::Type::Pointer)
    assignVariable(step, main.parameters[2],
                   environment ? *environment
                               : environmentList(step, Operand::within({0, mostArguments})));
}

States startStates(Interpreter &interpreter, const Library &library) {
  Pass &pass = interpreter.pass;
  State state = pass.emptyState();
  Step step(pass, state);
  if (pass.store)
    rememberInitialFields(step);
  else
    initializeGlobals(step);
  const bool isLibrary = !isProgramStart(pass.program, pass.entry);
  // The caller's own constructors may run first, and use the library.
  if (isLibrary)
    ageLibrary(step, library);
  for (const ir::FunctionId constructor : pass.program.constructors) {
    runAtStart(interpreter, state, constructor);
    if (isLibrary && !step.isOver())
      ageLibrary(step, library);
  }
  for (const auto *list : {&pass.program.destructors, &pass.program.interruptHandlers})
    for (const ir::FunctionId function : *list)
      if (State later = state;
          !later.isBottom && !pass.program.functions[function].blocks.empty()) {
        Step there(pass, later);
        interpreter.callLater(there, function, {});
      }
  if (step.isOver())
    return {};

  pass.mode.isRelating = interpreter.mayRelate(pass.entry);
  if (!isLibrary) {
    bindMainParameters(step);
  } else {
    pass.inputs = std::make_shared<Inputs>(pass, library.layoutOf(pass.entry),
                                           library.storedPointers(), library.entries());
    const Beliefs &beliefs = library.beliefs();
    // A private function may be called while a struct is out of order.
    if (!beliefs.invariants.empty() && library.isEntry(pass.entry))
      pass.inputs->invariants = std::make_shared<LibraryInvariants>(
          *pass.inputs, pass.program, beliefs.guesses, beliefs.invariants);
    pass.inputs->bind(step);
    if (pass.inputs->invariants && pass.inputs->invariants->assume(step))
      for (const Assumption &kept : beliefs.keptBuffers)
        pass.findings.assume(kept.position, kept.kind, kept.name);
  }
  step.finish();
  return {std::move(state)};
}

} // namespace numan::fixpoint
