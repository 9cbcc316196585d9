#include "engine/external.h"

#include "flow/walk.h"
#include "libc/objects.h"
#include "pass/scoped.h"
#include "semantics/arithmetic.h"
#include "semantics/clobber.h"
#include "semantics/inputs.h"
#include "semantics/lifetime.h"
#include "semantics/memory.h"
#include "semantics/memos.h"
#include "semantics/sharing.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

void noteAssumption(Pass &pass, const ir::Function *function, const ir::Call &call,
                    bool callsBack) {
  const ir::Position position = pass.program.sites[call.site].position;
  const auto assume = [&](ir::Position where, Assumption::Kind kind) {
    pass.findings.assume(where, kind, function && !function->isAssembly ? function->name : "");
  };
  const bool isAssembly = function && function->isAssembly;
  if (callsBack)
    assume(position, isAssembly ? Assumption::AssemblyCallsBack : Assumption::CallsBack);
  if (!function || isAssembly)
    return assume(position, isAssembly ? Assumption::Assembly : Assumption::UnknownCallee);
  const ir::Position declared = function->position.line == 0 ? position : function->position;
  if (function->name == "fesetround" || function->name == "fesetenv")
    assume(position, Assumption::Rounding);
  else if (!function->writesNoMemory && !function->neverReturns)
    assume(declared, Assumption::NoBody);
  else if (std::ranges::any_of(call.arguments, [&](ir::ExprId argument) {
             return pass.program.exprs[argument].type.kind == ir::Type::Pointer;
           }))
    assume(declared, Assumption::StaysInBounds);
}

/// Whether a variadic function is running, whose va_list the call may be handed.
bool mayHoldArgumentList(const Pass &pass, const ir::Call &call) {
  if (pass.store)
    return pass.index.functions[pass.program.sites[call.site].function].mayHoldArgumentList;
  if (pass.variadicTargets.empty())
    return false;
  std::vector<ir::SiteId> chain = pass.findings.callChain(pass.mode.context);
  chain.push_back(call.site);
  return std::any_of(chain.begin(), chain.end(), [&](ir::SiteId site) {
    return pass.program.functions[pass.program.sites[site].function].isVariadic;
  });
}

/// The functions that a forgotten pointer may point to. A cached call has been handed the globals
/// of all those that it can really come by.
Targets forgottenCallbacks(const Step &step) {
  const Pass &pass = step.pass;
  std::vector<RegionId> found;
  for (const ir::FunctionId id : pass.index.addressTaken)
    if (pass.index.functions[id].mayBeStored &&
        std::ranges::binary_search(pass.reach.functions, id) &&
        (pass.store ||
         std::ranges::all_of(pass.index.reach({id}, false).globals, [&](ir::ObjectId global) {
           return step.region(global, Store::noContents);
         })))
      found.push_back(pass.names.code(id));
  return Targets(std::move(found));
}

/// The objects that the arguments lead to only through pointers to const.
Targets readOnlyTargets(Step &step, const ir::Function *function, const Arguments &arguments,
                        Targets written) {
  Targets constant;
  for (std::size_t index = 0; index < arguments.values.size(); ++index)
    (function && function->prototype.isReadOnly(index) ? constant : written) |=
        arguments.values[index].value.targets;
  if (constant.empty())
    return {};
  written |= pointeesOf(step, {.targets = constant});
  written = reachableFrom(step, written);
  std::vector<RegionId> spared(constant.begin(), constant.end());
  std::erase_if(spared, [&](RegionId id) { return written.contains(id); });
  return Targets(std::move(spared));
}

/// The size that `alloc_size` gives, or any.
Operand statedSize(Step &step, const ir::Prototype &prototype, const ir::Call &call,
                   const Arguments &arguments) {
  std::optional<Operand> size;
  for (const std::uint32_t index : prototype.sizeArguments) {
    if (index >= arguments.values.size() || arguments.types[index].kind != ir::Type::Int)
      return Operand::within({0, step.pass.maxObjectSize()});
    const Operand factor =
        convert(step, arguments.values[index], arguments.types[index].bits, false).number();
    size = size ? multiply(step, *size, factor, step.program.exprs.size() + call.site) : factor;
  }
  return size ? preserved(step, *size) : Operand::within({0, step.pass.maxObjectSize()});
}

Operand newObject(Step &step, const ir::Function &function, const ir::Call &call, Operand size,
                  const Targets &reached) {
  tighten(step, size);
  if (size.range().lo() > step.pass.maxObjectSize())
    return Operand::constant(0);
  step.pass.findings.assume(function.position, Assumption::NewObject, function.name);
  Operand address =
      allocate(step, regionOfCall(step.pass, call.site), size, Contents::unknown(reached), true);
  address.value.mayBeNull = !function.prototype.returnsNonNull;
  return address;
}

} // namespace

Arguments callExternal(Interpreter &interpreter, Step &step, const ir::Function *function,
                       const ir::Call &call, const Arguments &arguments) {
  Pass &pass = step.pass;
  Targets handed = mayHoldArgumentList(pass, call) ? variadicTargets(step) : Targets();
  const Targets spared = readOnlyTargets(step, function, arguments, handed);
  if (std::ranges::any_of(spared, [&](RegionId id) { return isWritable(pass, id); }) &&
      !function->writesNoMemory)
    pass.findings.assume(function->position, Assumption::ReadOnly, function->name);
  std::optional<Operand> size;
  if (function && function->prototype.returnsNewObject && call.results.size() == 1)
    size = statedSize(step, function->prototype, call, arguments);
  bool mayReachAnything = function && function->clobbersMemory;
  for (std::size_t index = 0; index < arguments.values.size(); ++index) {
    const Value &value = arguments.values[index].value;
    handed |= value.targets;
    mayReachAnything |= (arguments.types[index].kind == ir::Type::Pointer ||
                         (pass.store && arguments.types[index].bits >= pass.program.pointerBits)) &&
                        isForeign(step, value);
  }
  const auto mayHoldForeign = [&](RegionId id) {
    const Region *region = step.region(id);
    return region && region->contents.mayHoldForeign();
  };
  if (pass.inputs && !(function && function->writesNoMemory))
    pass.inputs->callOutside(step, handed);
  // What a callback returns or stores is within reach too.
  Targets reached, calledBack;
  for (Targets next = reachableFrom(step, handed); !reached.contains(next);
       next = reachableFrom(step, handed)) {
    if (next.contains(pass.names.forgotten()) && !reached.contains(pass.names.forgotten())) {
      mayReachAnything = true;
      next |= forgottenCallbacks(step);
    }
    // The store does not track the addresses in what has been handed out.
    mayReachAnything |= pass.store && std::ranges::any_of(next, mayHoldForeign);
    reached |= next;
    handOut(step, reached);
    for (const RegionId id : function && function->writesNoMemory ? Targets() : reached) {
      if ((spared.contains(id) && calledBack.empty()) ||
          (pass.inputs && pass.inputs->lend(step, id)))
        continue;
      clobber(step, id, reached);
      if (pass.inputs)
        pass.inputs->writeAliases(step, id, std::nullopt, reached);
    }
    for (const RegionId id : reached)
      if (pass.names.kindOf(id) == RegionInfo::Code && !calledBack.contains(id) &&
          !pass.program.functions[pass.names.functionOf(id)].blocks.empty()) {
        const Scoped context(pass.mode.context, pass.findings.enter(pass.mode.context, call.site));
        handed |= interpreter.callLater(step, pass.names.functionOf(id), reached);
        calledBack |= Targets(id);
      }
  }
  const bool callsUntracked =
      pass.store && mayReachAnything && !calledBack.contains(pass.store->handedOutFunctions());
  if (callsUntracked) {
    pass.store->callHandedOut();
    forgetChangeableMemory(step, ir::none);
  }
  // A global that the program only declares, such as optind, belongs to such code.
  if (!function || !function->writesNoMemory) {
    forgetMemosAt(step, pass.names.forgotten(), {});
    for (const ir::ObjectId id : pass.index.externals)
      clobber(step, id, reached);
    if (pass.inputs)
      pass.inputs->writeOutsideGlobals(step, function && function->isInSystemHeader);
  }
  if (mayReachAnything && !(function && function->writesNoMemory))
    function && function->clobbersMemory ? clobberEscaped(step, true, reached)
                                         : clobberForeign(step, reached, false, reached);
  noteAssumption(pass, function, call, callsUntracked || !calledBack.empty());

  Arguments results;
  for (const ir::VarId result : call.results) {
    results.types.push_back(pass.program.variables[result].type);
    const bool mayBeAddress = results.types.back().bits >= pass.program.pointerBits;
    results.values.push_back(
        {Value::any(results.types.back(), mayBeAddress ? reached : Targets())});
  }
  if (results.types.size() != 1 || results.types[0].kind != ir::Type::Pointer || step.isOver())
    return results;
  if (size)
    results.values[0] = newObject(step, *function, call, *size, reached);
  else if (function && function->prototype.returnsNonNull)
    results.values[0].value.range = results.values[0].range().without(0);
  return results;
}

void forgetWhatMayChange(Step &step, ir::FunctionId function, Rank rank) {
  forgetChangeableMemory(step, function);
  const ir::Program &program = step.program;
  const LoopNest &nest = *step.pass.index.functions[function].nest;
  const auto statementsAt = [&](Rank rank) -> const std::vector<ir::Statement> & {
    return program.functions[function].blocks[nest.blockAt[rank]].statements;
  };
  const auto mayReturnTwice = [&](const ir::Statement &statement) {
    if (statement.kind != ir::Statement::Call)
      return false;
    const ir::FunctionId callee = directCallee(program, program.calls[statement.id]);
    const auto returnsTwice = [&](ir::FunctionId id) { return program.functions[id].returnsTwice; };
    return callee == ir::none ? std::ranges::any_of(step.pass.index.addressTaken, returnsTwice)
                              : returnsTwice(callee);
  };
  std::vector<ir::VarId> live = step.pass.index.functions[function].liveness->blocks[rank].liveIn;
  for (const ir::Statement &statement : statementsAt(rank))
    forEachAssigned(program, statement, [&](ir::VarId variable) { live.push_back(variable); });
  std::ranges::sort(live);
  // All that follows the function's first such call can run after any other, by a jump to it.
  Rank first = 0;
  while (first < nest.exit() && std::ranges::none_of(statementsAt(first), mayReturnTwice))
    ++first;
  const Rank loop = first < nest.exit() ? nest.loopInside(ir::none, first) : ir::none;
  bool isPastCall = loop != ir::none;
  for (Rank later = isPastCall ? loop : first; later < nest.exit(); ++later)
    for (const ir::Statement &statement : statementsAt(later)) {
      isPastCall |= mayReturnTwice(statement);
      if (isPastCall)
        forEachAssigned(program, statement, [&](ir::VarId variable) {
          forgetVariable(step.state, variable);
          if (const ir::Type &type = program.variables[variable].type;
              type.bits >= program.pointerBits && std::ranges::binary_search(live, variable))
            step.state.variables[variable] = Value::any(type, Targets(step.pass.names.forgotten()));
        });
    }
}

} // namespace numan::fixpoint
