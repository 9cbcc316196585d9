#include "system/points_to.h"

#include <algorithm>
#include <utility>

namespace numan::frontend::system {
namespace {

const Pointees anything{.isAnything = true};

Pointees startOf(Cell cell) { return {{{cell, false}}}; }

Pointees movedInside(Pointees pointers) {
  for (auto &[cell, hasMoved] : pointers.cells)
    hasMoved = true;
  return pointers;
}

bool isAmong(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

/// The argument that a function takes a signal handler in, or the start of a thread.
std::size_t handlerArgument(std::string_view name) {
  return name == "__numan_interrupt"                                ? 0
         : isAmong(name, {"signal", "__sysv_signal", "bsd_signal"}) ? 1
                                                                    : SIZE_MAX;
}
std::size_t threadArgument(std::string_view name) {
  return name == "__numan_thread" ? 0 : name == "pthread_create" ? 2 : SIZE_MAX;
}

/// Whether it is a constant format without a `%n`.
bool printsOnly(const ir::Program &program, ExprId format) {
  if (program.exprs[format].op != Op::Address)
    return false;
  const ir::Object &text = program.objects[program.exprs[format].id];
  std::string letters;
  for (const ir::Initializer &run : text.initializers)
    letters.append(run.count, static_cast<char>(program.exprs[run.value].value));
  for (std::size_t at = 0; (at = letters.find('%', at)) != std::string::npos;)
    if (at = letters.find_first_not_of("0123456789$-+ #'.*hljztq", at + 1);
        at == std::string::npos || letters[at++] == 'n')
      return false;
  return text.isConstant;
}

} // namespace

bool startsActor(const ir::Function &function) {
  return function.blocks.empty() &&
         (handlerArgument(function.name) != SIZE_MAX || threadArgument(function.name) != SIZE_MAX);
}

bool Pointees::add(const Pointees &other) {
  constexpr std::size_t mostCells = 48;
  bool grew = other.isAnything && !isAnything;
  isAnything |= other.isAnything;
  if (!isAnything)
    for (const auto &[cell, hasMoved] : other.cells) {
      const auto [entry, isNew] = cells.try_emplace(cell, hasMoved);
      grew |= isNew || (hasMoved && !std::exchange(entry->second, true));
    }
  isAnything |= cells.size() > mostCells;
  if (isAnything)
    cells.clear();
  return grew;
}

PointsTo::PointsTo(const ir::Program &program)
    : program_(program), firstFunction_(static_cast<Cell>(program.objects.size())),
      library_(firstFunction_ + static_cast<Cell>(program.functions.size())),
      firstCall_(library_ + 1), variables_(program.variables.size()),
      contents_(firstCall_ + program.sites.size()), hasEscaped_(contents_.size()) {
  start();
  while (std::exchange(grew_, false))
    for (const ir::Function &function : program.functions)
      for (const ir::Block &block : function.blocks)
        for (const ir::Statement &statement : block.statements)
          visit(statement);
}

void PointsTo::start() {
  const bool isLibrary = std::ranges::none_of(program_.functions, [](const ir::Function &function) {
    return function.isStart() && !function.blocks.empty();
  });
  flow(contents_[library_], movedInside(startOf(library_)));
  for (ObjectId id = 0; id < program_.objects.size(); ++id) {
    const ir::Object &object = program_.objects[id];
    for (const ir::Initializer &run : object.initializers)
      flow(contents_[id], of(run.value));
    const bool isSystem =
        object.position.file != none && program_.files[object.position.file].isSystemHeader;
    if (object.isExported && (isLibrary || object.kind == ir::Object::External)) {
      flow(contents_[id], isSystem ? contents_[library_] : anything);
      hasEscaped_[id] = hasEscaped_[id] || !isSystem;
    }
  }
  for (FunctionId id = 0; id < program_.functions.size(); ++id)
    if (const ir::Function &function = program_.functions[id]; function.isStart())
      enter(id, contents_[library_]);
    else if (isLibrary && function.isExported)
      enter(id, anything);
}

/// Constants that hold no address are left out, since nothing writes them.
Pointees PointsTo::of(ExprId id) const {
  const ir::Expr &expr = program_.exprs[id];
  switch (expr.op) {
  case Op::Var:
    return variables_[expr.id];
  case Op::Address: {
    const ir::Object &object = program_.objects[expr.id];
    return object.isConstant && object.name.empty() && object.cType != none &&
                   program_.cTypes[object.cType].element != none &&
                   program_.cTypes[program_.cTypes[object.cType].element].size == 1
               ? Pointees()
               : startOf(expr.id);
  }
  case Op::Function:
    return startOf(firstFunction_ + expr.id);
  case Op::Load:
  case Op::VolatileLoad:
    return contentsOf(of(expr.operands[0]));
  case Op::PtrAdd:
    return movedInside(of(expr.operands[0]));
  default:
    break;
  }
  const bool isDifference = expr.op == Op::Sub && expr.id == 1;
  if (expr.type == conditionType || isDifference || expr.op == Op::BytesLeft)
    return {};
  if (expr.op == Op::Unknown && expr.id != ir::uninitialized &&
      (expr.type.kind == ir::Type::Pointer || expr.id == ir::variableArgument))
    return anything;
  Pointees found;
  for (const ExprId operand : expr.operands)
    if (operand != none)
      found.add(of(operand));
  return expr.op == Op::Select ? found : movedInside(std::move(found));
}

Pointees PointsTo::contentsOf(const Pointees &pointers) const {
  Pointees found{.isAnything = pointers.isAnything};
  for (const auto &[cell, hasMoved] : pointers.cells) {
    found.add(contents_[cell]);
    if (hasEscaped_[cell])
      found.add(anywhere_);
  }
  return found;
}

Pointees PointsTo::reachableFrom(Pointees roots) const {
  while (roots.add(contentsOf(roots)))
    continue;
  return movedInside(std::move(roots));
}

void PointsTo::flow(Pointees &to, const Pointees &from) {
  for (const auto &[cell, hasMoved] : from.cells)
    if (!hasEscaped_[cell]) {
      grew_ = hasEscaped_[cell] = true;
      if (cell >= firstFunction_ && cell < library_)
        addressTaken_.push_back(cell - firstFunction_);
    }
  grew_ |= to.add(from);
}

void PointsTo::store(const Pointees &places, const Pointees &value) {
  if (places.isAnything)
    flow(anywhere_, value);
  for (const auto &[cell, hasMoved] : places.cells)
    flow(contents_[cell], value);
}

void PointsTo::visit(const ir::Statement &statement) {
  if (statement.kind == ir::Statement::Call)
    return visitCall(program_.calls[statement.id]);
  if (statement.kind != ir::Statement::Assign && statement.kind != ir::Statement::Store)
    return;
  escape(statement.value);
  if (statement.kind == ir::Statement::Assign)
    flow(variables_[statement.id], of(statement.value));
  else
    store(of(statement.address), of(statement.value));
}

/// Notes the addresses in a value, which a set that grew too large would not show.
void PointsTo::escape(ExprId id) {
  const ir::Expr &expr = program_.exprs[id];
  if (Pointees all = anything; expr.op == Op::Address || expr.op == Op::Function)
    flow(all, of(id));
  if (expr.op != Op::Load && expr.op != Op::VolatileLoad)
    for (const ExprId operand : expr.operands)
      if (operand != none)
        escape(operand);
}

void PointsTo::enter(FunctionId function, const Pointees &given) {
  for (const VarId parameter : program_.functions[function].parameters)
    if (program_.variables[parameter].type.bits >= program_.pointerBits)
      flow(variables_[parameter], given);
}

std::set<FunctionId> PointsTo::functionsIn(const Pointees &pointers,
                                           std::size_t mostParameters) const {
  std::set<FunctionId> found;
  for (const FunctionId id : pointers.isAnything ? addressTaken_ : std::vector<FunctionId>())
    if (!program_.functions[id].blocks.empty() &&
        program_.functions[id].parameters.size() <= mostParameters)
      found.insert(id);
  for (const auto &[cell, hasMoved] : pointers.cells)
    if (cell >= firstFunction_ && cell < library_)
      found.insert(cell - firstFunction_);
  return found;
}

PointsTo::Callees PointsTo::calleesOf(const ir::Call &call) const {
  Callees callees;
  const Pointees pointer = of(call.callee);
  for (const FunctionId id : functionsIn(pointer, call.arguments.size()))
    if (program_.functions[id].blocks.empty())
      callees.bodiless.push_back(id);
    else
      callees.called.insert(id);
  if (pointer.isAnything)
    callees.bodiless.push_back(none);
  for (const FunctionId id : callees.bodiless) {
    const std::string_view name = id == none ? "" : std::string_view(program_.functions[id].name);
    for (std::size_t index = 0; index < call.arguments.size(); ++index) {
      if (program_.exprs[call.arguments[index]].type.kind != ir::Type::Pointer)
        continue;
      const Pointees given = of(call.arguments[index]);
      if (index == handlerArgument(name)) {
        for (const FunctionId handler : functionsIn(given, 3))
          if (const auto &parameters = program_.functions[handler].parameters;
              !given.isAnything || parameters.empty() ||
              program_.variables[parameters[0]].type.kind == ir::Type::Int)
            callees.handlers.insert(handler);
      } else if (index == threadArgument(name)) {
        callees.threads.merge(functionsIn(given, 1));
      } else if (!isOfTheLibrary(id)) {
        callees.calledBack.merge(functionsIn(reachableFrom(given), SIZE_MAX));
      } else if (!given.isAnything || isAmong(name, {"qsort", "qsort_r", "bsearch"})) {
        callees.calledBack.merge(functionsIn(given, SIZE_MAX));
      }
    }
  }
  return callees;
}

bool PointsTo::isOfTheLibrary(FunctionId id) const {
  return id != none && program_.functions[id].isInSystemHeader;
}

PointsTo::Use PointsTo::useOf(const ir::Call &call, FunctionId callee, std::size_t argument) const {
  if (!isOfTheLibrary(callee))
    return {.writes = callee == none || !program_.functions[callee].writesNoMemory, .isDeep = true};
  const ir::Function &function = program_.functions[callee];
  const std::string_view name = function.name;
  const auto &parameters = function.prototype.parameters;
  if (argument == threadArgument(name) + 1 && argument > 0)
    return {false, false};
  if (name.starts_with("__numan_") || isAmong(name, {"memcpy", "memmove", "memset"})) {
    const bool writes =
        argument == 0 && (name.starts_with("mem") || name.starts_with("__numan_write") ||
                          isAmong(name, {"__numan_permute", "__numan_may_cut"}));
    const bool readsString = name.starts_with("__numan_within") ||
                             isAmong(name, {"__numan_read_any_string", "__numan_may_cut"});
    return {name.starts_with("mem") ? argument == 1 : readsString, writes};
  }
  if (name == "free" || isAmong(name, {"strlen", "strnlen", "wcslen", "wcsnlen"}))
    return {name != "free", false};
  if (argument >= parameters.size())
    return {.writes = parameters.empty() || name.find("printf") == std::string_view::npos ||
                      !printsOnly(program_, call.arguments[parameters.size() - 1])};
  const CTypeId type = parameters[argument].type;
  const CTypeId element = type == none ? none : program_.cTypes[type].element;
  return {.writes = !parameters[argument].isReadOnly && !function.writesNoMemory,
          .isDeep = element != none && program_.cTypes[element].kind == ir::CType::Pointer};
}

Pointees PointsTo::writtenUnnamed(std::string_view name) const {
  if (name.ends_with("scanf") && name.find('v') != std::string_view::npos)
    return anything;
  if (name == "strtok")
    return tokens_;
  return isAmong(name, {"gmtime", "localtime", "ctime"}) ? dates_ : Pointees();
}

void PointsTo::visitCall(const ir::Call &call) {
  const Callees callees = calleesOf(call);
  for (const FunctionId id : callees.called) {
    const ir::Function &callee = program_.functions[id];
    for (std::size_t index = 0; index < call.arguments.size(); ++index) {
      escape(call.arguments[index]);
      if (index < callee.parameters.size())
        flow(variables_[callee.parameters[index]], of(call.arguments[index]));
    }
    for (std::size_t index = 0; index < std::min(call.results.size(), callee.results.size());
         ++index)
      flow(variables_[call.results[index]], variables_[callee.results[index]]);
  }
  for (const FunctionId id : callees.handlers)
    enter(id, contents_[library_]);
  for (const FunctionId id : callees.threads) {
    enter(id, of(call.arguments.back()));
    flow(handedToThreads_, of(call.arguments.back()));
  }
  for (const FunctionId id : callees.calledBack)
    for (const ExprId argument : call.arguments)
      enter(id, std::ranges::all_of(callees.bodiless, [&](auto f) { return isOfTheLibrary(f); })
                    ? movedInside(of(argument))
                    : anything);
  for (const FunctionId id : callees.bodiless)
    visitBodiless(call, id);
}

/// A function of the C library gives back what it was given, or what it makes. Any other may give
/// anything, as may one that reads bytes from outside.
void PointsTo::visitBodiless(const ir::Call &call, FunctionId callee) {
  const std::string_view name =
      callee == none ? "" : std::string_view(program_.functions[callee].name);
  const bool isUnknown =
      !isOfTheLibrary(callee) || isAmong(name, {"read", "pread", "recv", "recvfrom", "fread"});
  const bool isNew = isOfTheLibrary(callee) && (name.ends_with("alloc") || name.ends_with("dup") ||
                                                name == "__numan_new_bytes");
  const bool isCopy = name.starts_with("mem") || name.starts_with("__mem") || name == "bcopy" ||
                      name.starts_with("realloc") || name.starts_with("__numan_own") ||
                      name == "__numan_new_list";
  const Pointees made = startOf(cellOfCall(call));
  Pointees given, held;
  for (const ExprId argument : call.arguments)
    if (program_.exprs[argument].type.kind == ir::Type::Pointer || !isOfTheLibrary(callee)) {
      if (!isOfTheLibrary(callee) || name == "__numan_keeps")
        escape(argument);
      given.add(movedInside(of(argument)));
      held.add(contentsOf(of(argument)));
    }
  for (std::size_t index = 0; index < call.arguments.size(); ++index) {
    const Use use = useOf(call, callee, index);
    const Pointees place = of(call.arguments[index]);
    if (use.writes && isUnknown)
      store(use.isDeep ? reachableFrom(place) : place, anything);
    else if (use.writes && (isCopy || use.isDeep))
      store(place, held);
    if (use.writes && use.isDeep) {
      store(place, given);
      store(place, made);
    }
    if (use.writes && name.ends_with("scanf"))
      store(place, made); // As `%ms` does.
  }
  for (const VarId result : call.results) {
    if (isUnknown ? program_.variables[result].type.bits < program_.pointerBits
                  : program_.variables[result].type.kind != ir::Type::Pointer)
      continue;
    if (isOfTheLibrary(callee) && isUnknown)
      continue;
    flow(variables_[result], isUnknown ? anything : made);
    store(made, held);
    if (isNew)
      continue;
    // What is returned may have been given earlier, as to strtok.
    flow(variables_[result], given);
    flow(variables_[result], movedInside(held));
    store(made, movedInside(made));
    if (name.starts_with("__numan_own"))
      store(made, given);
    if (isAmong(name, {"gmtime", "localtime"}))
      flow(dates_, made);
    if (name == "strtok") {
      flow(tokens_, given);
      flow(variables_[result], tokens_);
    }
  }
}

std::vector<bool> PointsTo::sharedCells() const {
  std::vector<bool> isShared(contents_.size());
  std::vector<Cell> pending;
  bool hasAll = false;
  const auto add = [&](const Pointees &pointers) {
    hasAll |= pointers.isAnything;
    for (const auto &[cell, hasMoved] : pointers.cells)
      if (!isShared[cell]) {
        isShared[cell] = true;
        pending.push_back(cell);
      }
  };
  add(anywhere_);
  add(handedToThreads_);
  add(tokens_);
  add(dates_);
  add(contents_[library_]);
  for (ObjectId id = 0; id < program_.objects.size(); ++id)
    if (program_.objects[id].function == none)
      add(startOf(id));
  while (!pending.empty()) {
    const Cell cell = pending.back();
    pending.pop_back();
    add(contents_[cell]);
  }
  for (Cell cell = 0; hasAll && cell < isShared.size(); ++cell)
    isShared[cell] = isShared[cell] || hasEscaped_[cell];
  return isShared;
}

} // namespace numan::frontend::system
