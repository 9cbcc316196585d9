#include "system/actors.h"

#include <algorithm>
#include <utility>

namespace numan::frontend::system {
namespace {

template <class Visit>
void forEachCallIn(const ir::Program &program, const ir::Block &block, Visit visit) {
  for (const ir::Statement &statement : block.statements)
    if (statement.kind == ir::Statement::Call)
      visit(program.calls[statement.id]);
}

/// The most that a displacement can be, if it is a subscript with a constant dimension.
std::optional<std::uint64_t> roomOfElement(const ir::Program &program, ExprId bytes) {
  const ir::Expr *index = &program.exprs[bytes];
  Int128 size = 1;
  if (index->op == Op::Mul && program.exprs[index->operands[1]].op == Op::Constant) {
    size = program.exprs[index->operands[1]].value;
    index = &program.exprs[index->operands[0]];
  }
  if (index->op != Op::Index || size <= 0 || size > INT32_MAX)
    return std::nullopt;
  const ir::Expr &dimension = program.exprs[index->operands[1]];
  if (dimension.op != Op::Constant || dimension.value <= 0 || dimension.value > INT32_MAX)
    return std::nullopt;
  return (dimension.value - 1) * size;
}

/// The bytes that a call writes through its first argument, if it says so in constants.
std::optional<std::uint64_t> constantSizeOf(const ir::Program &program, const ir::Call &call,
                                            std::string_view name) {
  const bool hasCount = name == "__numan_write";
  if (call.arguments.size() != 3 || (!hasCount && name != "memcpy" && name != "memset"))
    return std::nullopt;
  Int128 size = 1;
  for (std::size_t index = hasCount ? 1 : 2; index < 3; ++index) {
    const ir::Expr &factor = program.exprs[call.arguments[index]];
    if (factor.op != Op::Constant || factor.value < 0 || factor.value > INT32_MAX)
      return std::nullopt;
    size *= factor.value;
  }
  return size;
}

} // namespace

Actors::Actors(const ir::Program &program, const PointsTo &pointers)
    : program_(program), pointers_(pointers), isShared_(pointers.sharedCells()),
      roles_(program.functions.size()), returningBlocks_(roles_.size()),
      writes_(pointers.cellCount() + 1), frees_(writes_.size()) {
  findRoles();
  if (std::ranges::any_of(roles_, &Role::isBeside))
    for (FunctionId id = 0; id < roles_.size(); ++id)
      noteWrites(id);
}

const std::vector<bool> &Actors::returningBlocks(FunctionId function) {
  const std::vector<ir::Block> &blocks = program_.functions[function].blocks;
  if (!returningBlocks_[function].empty())
    return returningBlocks_[function];
  returningBlocks_[function].assign(blocks.size(), true); // For a recursive call.
  std::vector<bool> passes(blocks.size(), true), returns(blocks.size());
  for (BlockId id = 0; id < blocks.size(); ++id)
    forEachCallIn(program_, blocks[id], [&](const ir::Call &call) {
      const ir::Expr &callee = program_.exprs[call.callee];
      if (callee.op == Op::Function && !program_.functions[callee.id].blocks.empty() &&
          !returningBlocks(callee.id)[0])
        passes[id] = false;
    });
  for (bool grew = true; std::exchange(grew, false);)
    for (auto id = static_cast<BlockId>(blocks.size()); id-- > 0;)
      if (const ir::Terminator &end = blocks[id].terminator;
          passes[id] && !returns[id] &&
          (end.kind == ir::Terminator::Return ||
           std::ranges::any_of(end.targets, [&](BlockId next) { return returns[next]; })))
        grew = returns[id] = true;
  return returningBlocks_[function] = std::move(returns);
}

void Actors::spread(FunctionId root, bool onlyReturning, const std::function<bool(Role &)> &mark) {
  for (std::vector<FunctionId> pending{root}; !pending.empty();) {
    const FunctionId function = pending.back();
    pending.pop_back();
    const std::vector<ir::Block> &blocks = program_.functions[function].blocks;
    if (blocks.empty() || !mark(roles_[function]))
      continue;
    for (BlockId id = 0; id < blocks.size(); ++id)
      if (!onlyReturning || returningBlocks(function)[id])
        forEachCallIn(program_, blocks[id], [&](const ir::Call &call) {
          const PointsTo::Callees callees = pointers_.calleesOf(call);
          for (const auto *list : {&callees.called, &callees.calledBack})
            pending.insert(pending.end(), list->begin(), list->end());
        });
  }
}

void Actors::findRoles() {
  std::set<FunctionId> signalHandlers, threads;
  for (const ir::Function &function : program_.functions)
    for (const ir::Block &block : function.blocks)
      forEachCallIn(program_, block, [&](const ir::Call &call) {
        PointsTo::Callees callees = pointers_.calleesOf(call);
        signalHandlers.merge(callees.handlers);
        threads.merge(callees.threads);
      });
  hasThreads_ = !threads.empty();
  for (const FunctionId thread : threads)
    spread(thread, false, [](Role &role) { return !std::exchange(role.isInThread, true); });
  std::uint32_t handler = 0;
  std::vector<FunctionId> roots = program_.interruptHandlers;
  for (const FunctionId root : signalHandlers)
    roots.insert(roots.end(), 2, root);
  for (const FunctionId root : roots) {
    spread(root, false, [&](Role &role) { return role.handlers.insert(handler).second; });
    spread(root, true, [&](Role &role) { return role.returningHandlers.insert(handler).second; });
    ++handler;
  }
  if (handler == 0 && !hasThreads_)
    return;
  // A function that no handler runs may be an entry; so may one of a library.
  for (FunctionId id = 0; id < roles_.size(); ++id)
    if (!roles_[id].isBeside() || program_.functions[id].isStart() ||
        (program_.functions[id].isExported && !program_.isBareMetal))
      spread(id, false, [](Role &role) { return !std::exchange(role.isMain, true); });
}

Access Actors::accessAt(ExprId address, std::uint64_t size) const {
  Int128 offset = 0;
  ExprId base = address;
  for (; program_.exprs[base].op == Op::PtrAdd; base = program_.exprs[base].operands[0]) {
    const ir::Expr &step = program_.exprs[program_.exprs[base].operands[1]];
    if (step.op == Op::Constant && step.value >= 0 && step.value <= INT32_MAX)
      offset += step.value;
    else if (const auto room = roomOfElement(program_, program_.exprs[base].operands[1]))
      size += *room;
    else
      return {pointers_.of(address)};
  }
  const auto begin = static_cast<std::uint64_t>(offset);
  return {pointers_.of(base), {begin, begin + size}};
}

void Actors::note(Writes &writes, const Access &access, Write write) {
  if (access.targets.isAnything)
    writes.back().push_back({{}, none, write.function, write.mayReturn, write.isScalar});
  for (const auto &[cell, hasMoved] : access.targets.cells) {
    write.extent = hasMoved ? Extent() : access.extent;
    writes[cell].push_back(write);
  }
}

void Actors::noteCall(const ir::Call &call, const Write &write) {
  for (const FunctionId callee : pointers_.calleesOf(call).bodiless) {
    const std::string_view name =
        callee == none ? "" : std::string_view(program_.functions[callee].name);
    if (!call.arguments.empty() &&
        (name == "free" || name.starts_with("realloc") || name.starts_with("__numan_may_free")))
      note(frees_, {pointers_.of(call.arguments[0])}, write);
    note(writes_, {pointers_.writtenUnnamed(name)}, write);
    for (std::size_t index = 0; index < call.arguments.size(); ++index) {
      const PointsTo::Use use = pointers_.useOf(call, callee, index);
      const ExprId argument = call.arguments[index];
      if (!use.writes || (!use.isDeep && program_.exprs[argument].type.kind != ir::Type::Pointer))
        continue;
      const auto size = index == 0 ? constantSizeOf(program_, call, name) : std::nullopt;
      note(writes_,
           use.isDeep ? Access{pointers_.reachableFrom(pointers_.of(argument))}
           : size     ? accessAt(argument, *size)
                      : Access{pointers_.of(argument)},
           write);
    }
  }
}

void Actors::noteWrites(FunctionId function) {
  const std::vector<ir::Block> &blocks = program_.functions[function].blocks;
  for (BlockId id = 0; id < blocks.size(); ++id) {
    const bool mayReturn =
        roles_[function].returningHandlers.empty() || returningBlocks(function)[id];
    for (const ir::Statement &statement : blocks[id].statements)
      if (statement.kind == ir::Statement::Call)
        noteCall(program_.calls[statement.id], {{}, none, function, mayReturn});
      else if (statement.kind == ir::Statement::Store)
        note(writes_, accessAt(statement.address, program_.exprs[statement.value].type.bits / 8),
             {{}, statement.value, function, mayReturn, true});
  }
}

/// A handler sees the other code's writes when it starts, but a modular pass may not have shared
/// those to a local or a new object by then.
bool Actors::isSeen(const Write &write, FunctionId reader, bool isGlobal) const {
  const Role &writing = roles_[write.function], &reading = roles_[reader];
  if (writing.isInThread || reading.isInThread ||
      (hasThreads_ && (writing.isBeside() || reading.isBeside())))
    return true;
  if (!isGlobal && !reading.handlers.empty() && writing.isMain)
    return true;
  const bool isOnlyItself = !reading.isMain && reading.handlers.size() == 1 &&
                            writing.returningHandlers == reading.handlers;
  return write.mayReturn && !writing.returningHandlers.empty() && !isOnlyItself;
}

std::vector<const Write *> Actors::writesTo(Cell cell, const Extent &extent) const {
  std::vector<const Write *> found;
  for (const Write &write : writes_[cell])
    if (write.extent.overlaps(extent))
      found.push_back(&write);
  if (pointers_.hasEscaped(cell))
    for (const Write &write : writes_.back())
      found.push_back(&write);
  return found;
}

std::vector<const Write *> Actors::writesSeenBy(FunctionId function, const Access &read) const {
  std::vector<const Write *> seen;
  const auto addCell = [&](Cell cell, const Extent &extent) {
    const bool isDeclared = pointers_.isObject(cell);
    if (!isShared_[cell] || (isDeclared && program_.objects[cell].isConstant))
      return;
    for (const Write *write : writesTo(cell, extent))
      if (isSeen(*write, function, isDeclared && program_.objects[cell].function == none))
        seen.push_back(write);
  };
  for (const auto &[cell, hasMoved] : read.targets.cells)
    addCell(cell, hasMoved ? Extent() : read.extent);
  if (!read.targets.isAnything)
    return seen;
  if (const auto known = seenAnywhere_.find(roles_[function]); known != seenAnywhere_.end())
    return known->second;
  for (Cell cell = 0; cell < isShared_.size() && (seen.empty() || seen.front()->isScalar); ++cell) {
    if (pointers_.hasEscaped(cell))
      addCell(cell, {});
    if (!seen.empty())
      seen = {*std::ranges::min_element(seen, {}, &Write::isScalar)};
  }
  return seenAnywhere_[roles_[function]] = seen;
}

bool Actors::mayBeFreedBeside(FunctionId function, Cell cell) const {
  const auto isBeside = [&](const Write &release) { return isSeen(release, function, true); };
  return isShared_[cell] && (std::ranges::any_of(frees_[cell], isBeside) ||
                             std::ranges::any_of(frees_.back(), isBeside));
}

} // namespace numan::frontend::system
