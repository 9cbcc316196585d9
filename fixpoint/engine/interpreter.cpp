#include "engine/interpreter.h"

#include "engine/activation.h"
#include "engine/call_relations.h"
#include "engine/external.h"
#include "engine/indirect_calls.h"
#include "engine/inlining.h"
#include "flow/walk.h"
#include "libc/jumps.h"
#include "libc/library_call.h"
#include "pass/scoped.h"
#include "semantics/clobber.h"
#include "semantics/evaluate.h"
#include "semantics/inputs.h"
#include "semantics/instances.h"
#include "semantics/lifetime.h"
#include "semantics/memory.h"
#include "semantics/memos.h"
#include "semantics/sharing.h"
#include "semantics/statements.h"

#include <algorithm>
#include <functional>

namespace numan::fixpoint {

/// One call statement on its way to its callees and back.
class Interpreter::Dispatch {
public:
  Dispatch(Interpreter &interpreter, const ir::Call &call, ir::FunctionId caller, Rank rank,
           bool isTested)
      : interpreter_(interpreter), pass_(interpreter.pass), program_(pass_.program), call_(call),
        caller_(caller), rank_(rank), isTested_(isTested) {}

  States run(States states) {
    for (State &state : states)
      start(state);
    for (auto &[callee, entering] : inlined_)
      runInline(callee, std::move(entering));
    return std::move(returning_);
  }

private:
  void start(State &state) {
    Step step(pass_, state);
    if (pass_.store)
      retireCrowd(step);
    const ir::FunctionId direct = directCallee(program_, call_);
    const LibraryModel *model = direct == ir::none ? nullptr : pass_.index.functions[direct].model;
    step.keepsProducts = model && model->has(LibraryModel::allocates);
    const Value pointer = direct == ir::none ? evaluate(step, call_.callee).value : Value();
    Arguments arguments{.expressions = call_.arguments};
    for (const ir::ExprId argument : call_.arguments) {
      arguments.values.push_back(evaluate(step, argument));
      arguments.types.push_back(program_.exprs[argument].type);
    }
    if (step.isOver())
      return;
    if (direct != ir::none)
      return enter(step, direct, arguments);
    for (const ir::FunctionId callee : calleesOf(step, call_, pointer)) {
      State copy = state;
      Step other(step, copy);
      enter(other, callee,
            pass_.store && callee != ir::none && pointer.kind == Value::Address &&
                    !(pass_.inputs && std::ranges::any_of(pointer.targets,
                                                          [&](RegionId id) {
                                                            return pass_.names.kindOf(id) !=
                                                                   RegionInfo::Code;
                                                          }))
                ? argumentsFor(other, call_, callee, arguments)
                : arguments);
    }
  }

  void enter(Step &step, ir::FunctionId callee, const Arguments &arguments) {
    const ir::Function *function = callee == ir::none ? nullptr : &program_.functions[callee];
    const bool hasBody = function && !function->blocks.empty();
    if (function && !function->preconditions.empty())
      checkPreconditions(step, callee, arguments);
    if (step.isOver())
      return;
    for (std::size_t index = hasBody ? function->parameters.size() : SIZE_MAX;
         index < arguments.values.size(); ++index)
      noteVariableArgument(step, arguments.values[index].value, arguments.types[index]);
    if (hasBody && !interpreter_.separateCalls->insists(call_.site, callee) &&
        interpreter_.shouldInline(step, callee, arguments)) {
      const Scoped relating(pass_.mode.isRelating,
                            pass_.mode.isRelating ||
                                (interpreter_.mayRelate(callee) && !pass_.budget.isSpent()));
      bindParameters(step, *function, arguments);
      lendFields(step, callee, call_);
      step.finish();
      const std::vector<Variable> far =
          step.relates() ? makeRoom(step.state, callee, arguments) : std::vector<Variable>();
      if (!step.isOver())
        setAside_[callee].add(pass_, step.state, callee, far);
      if (!far.empty())
        step.state.relations->forget(far);
      if (!step.isOver())
        inlined_[callee].push_back(std::move(step.state));
      return;
    }
    Arguments results;
    // Such code may exit or jump.
    if (pass_.store &&
        (!function || function->neverReturns || (!hasBody && !pass_.index.functions[callee].model)))
      publishExposed(step);
    if (pass_.claims && !hasBody) {
      putDown(step, Claims::outside, true);
      if (pass_.index.mayJump &&
          (!function || function->neverReturns || !pass_.index.functions[callee].model))
        putDown(step, Claims::outside, false);
    }
    if (hasBody) {
      const Scoped context(pass_.mode.context,
                           pass_.findings.enter(pass_.mode.context, call_.site));
      if (isTested_)
        return interpreter_.separateCalls->callByResult(
            step, callee, arguments,
            [&](Step &outcome, const Arguments &given) { finish(outcome, given); });
      results = interpreter_.separateCalls->call(step, callee, arguments);
    } else if (function && function->returnsTwice) {
      return returnTwice(step, *function, arguments);
    } else if (const LibraryModel *model = function ? pass_.index.functions[callee].model : nullptr;
               model && model->accepts(program_, call_)) {
      step.isResultTested = isTested_;
      if (model->maySetErrno())
        forgetMemosAt(step, pass_.names.forgotten(), {});
      return LibraryCall::run(
          interpreter_, step, *model, call_, arguments,
          [&](Step &outcome, const Arguments &given) { finish(outcome, given); });
    } else {
      results = callExternal(interpreter_, step, function, call_, arguments);
    }
    if (function && function->neverReturns && !hasBody)
      step.end();
    finish(step, results);
  }

  /// A value that is passed down a long chain of calls relates all their frames, and would fill its
  /// block before the callee has a variable in it. The outer frames then give way.
  std::vector<Variable> makeRoom(const State &state, ir::FunctionId callee,
                                 const Arguments &arguments) {
    constexpr std::size_t crowded = 7;
    const auto isFar = [&](Variable variable) {
      ir::FunctionId owner = ir::none;
      if (const RegionId region = pass_.names.dim(variable.index()).region;
          pass_.names.isVariable(variable.index()))
        owner = program_.variables[variable.index()].function;
      else if (region != ir::none && pass_.names.kindOf(region) == RegionInfo::Declared &&
               std::none_of(
                   arguments.values.begin(), arguments.values.end(),
                   [&](const Operand &value) { return value.value.targets.contains(region); }))
        owner = program_.objects[region].function;
      return owner != ir::none && owner != callee && owner != caller_ && owner != pass_.entry;
    };
    std::vector<Variable> far;
    for (const ir::VarId parameter : program_.functions[callee].parameters)
      if (std::vector<Variable> block = state.relations->relatedTo(Variable(parameter));
          block.size() > crowded) {
        std::erase_if(block, std::not_fn(isFar));
        far.insert(far.end(), block.begin(), block.end());
      }
    return far;
  }

  /// The parameters are bound in a copy of the state, since a recursive caller has its own.
  void checkPreconditions(Step &step, ir::FunctionId callee, const Arguments &arguments) {
    const ir::Function &function = program_.functions[callee];
    State bound = step.state;
    Step binding(step, bound);
    Arguments kept = arguments;
    for (Operand &value : kept.values)
      value = preserved(binding, value);
    bindParameters(binding, function, kept);
    for (const ir::Precondition &precondition : function.preconditions) {
      States surviving;
      binding.finish();
      checkCondition(pass_, bound, precondition.condition, checkOf(call_, precondition), surviving);
      if (surviving.empty())
        return step.end();
    }
  }

  /// Of the others, such as getcontext and vfork, no result tells the first return from the rest.
  void returnTwice(Step &step, const ir::Function &function, const Arguments &arguments) {
    // What the function's objects hold at a later jump comes back through the store.
    if (pass_.store)
      exposeAll(step);
    if (!function.name.ends_with("setjmp")) {
      forgetWhatMayChange(step, caller_, rank_);
      return finish(step, callExternal(interpreter_, step, &function, call_, arguments));
    }
    fillJumpBuffer(step, function, call_, arguments);
    if (step.isOver())
      return;
    State again = step.state;
    Step second(step, again);
    forgetWhatMayChange(second, caller_, rank_);
    finish(second, {{Operand::within(Value::any(intType).range.without(0))}, {intType}});
    finish(step, {{Operand::constant(0)}, {intType}});
  }

  void finish(Step &step, Arguments results) {
    // The outcomes of a call that may fail, such as malloc, are worth keeping apart.
    if (pass_.options.maxPaths > 1 && !step.isOver() && results.values.size() == 1 &&
        results.values.front().value.mayBeNull) {
      State copy = step.state;
      Step failed(step, copy);
      finish(failed, {{Operand::constant(0)}, results.types});
      results.values.front().value.mayBeNull = false;
    }
    assignResults(step, results);
    step.finish();
    if (!step.isOver())
      returning_.push_back(std::move(step.state));
  }

  void assignResults(Step &step, const Arguments &results) {
    for (std::size_t index = 0; index < call_.results.size() && !step.isOver(); ++index) {
      const ir::VarId variable = call_.results[index];
      const ir::Type &type = program_.variables[variable].type;
      assignVariable(step, variable,
                     index < results.values.size()
                         ? coerce(step, results.values[index], results.types[index], type)
                         : Operand{Value::any(type)});
    }
    if (step.pass.inputs && !results.values.empty())
      step.pass.inputs->noteResult(step, call_.site, results.values.front().value);
  }

  void runInline(ir::FunctionId callee, States entering) {
    States leaving;
    {
      const Scoped context(pass_.mode.context,
                           pass_.findings.enter(pass_.mode.context, call_.site));
      leaving =
          interpreter_.runBody(callee, interpreter_.assumeContract(callee, std::move(entering)));
    }
    const std::vector<ir::VarId> &variables = program_.functions[callee].results;
    for (State &state : leaving) {
      Step step(pass_, state);
      returnFields(step, callee, call_);
      setAside_[callee].restore(step);
      Arguments results;
      for (const ir::VarId variable : variables) {
        results.values.push_back(readVariable(step, variable));
        results.types.push_back(program_.variables[variable].type);
      }
      assignResults(step, results);
      for (const ir::VarId variable : variables)
        forgetVariable(state, variable);
      step.finish();
      if (!step.isOver())
        returning_.push_back(std::move(state));
    }
  }

  Interpreter &interpreter_;
  Pass &pass_;
  const ir::Program &program_;
  const ir::Call &call_;
  const ir::FunctionId caller_;
  const Rank rank_;
  const bool isTested_;
  std::map<ir::FunctionId, States> inlined_;
  std::map<ir::FunctionId, SetAside> setAside_;
  States returning_;
};

States Interpreter::runCall(const ir::Call &call, States states, ir::FunctionId caller, Rank rank,
                            bool isTested) {
  pass.work += cost::call;
  return Dispatch(*this, call, caller, rank, isTested).run(std::move(states));
}

States Interpreter::assumeContract(ir::FunctionId function, States states) {
  for (const ir::Precondition &precondition : pass.program.functions[function].preconditions) {
    States holding, failing;
    for (State &state : states)
      branch(pass, std::move(state), precondition.condition, holding, failing);
    states = std::move(holding);
  }
  return states;
}

void Interpreter::runEntry(States entering) {
  if (pass.inputs)
    entering = assumeContract(pass.entry, std::move(entering));
  for (State &state : runBody(pass.entry, std::move(entering)))
    if (Step step(pass, state); pass.store) {
      publishExposed(step);
      if (pass.claims)
        putDown(step, Claims::outside, false);
    }
}

States Interpreter::runBody(ir::FunctionId function, States entering) {
  FunctionRecord &own = record(function);
  if (own.running++ == 0)
    own.startedAt = pass.work;
  frames.push_back(function);
  States leaving = Activation(*this, function).run(std::move(entering));
  frames.pop_back();
  const FunctionIndex &index = pass.index.functions[function];
  const std::vector<ir::VarId> &results = pass.program.functions[function].results;
  for (State &state : leaving) {
    for (const ir::VarId variable : index.liveness->keptToTheEnd)
      if (std::find(results.begin(), results.end(), variable) == results.end())
        forgetVariable(state, variable);
    Step step(pass, state);
    for (const ir::ObjectId object : index.frame)
      releaseInstances(step, object);
  }
  if (--own.running == 0)
    own.totalWork += pass.work - own.startedAt;
  return leaving;
}

std::uint64_t Interpreter::spentOn(ir::FunctionId function) {
  const FunctionRecord &own = record(function);
  return own.totalWork + (own.running ? pass.work - own.startedAt : 0);
}

bool Interpreter::shouldInline(const Step &step, ir::FunctionId function,
                               const Arguments &arguments) {
  if (pass.store) {
    if (!record(function).running)
      record(function).ownWork = 0;
    return isWorthInlining(step, frames, function, arguments);
  }
  constexpr std::uint32_t smallSize = 24;
  if (record(function).running)
    return false;
  const FunctionIndex &index = pass.index.functions[function];
  const bool isCheap = index.size <= smallSize && !index.hasLoops && index.isLeaf;
  return isCheap || index.isAllocator ||
         spentOn(function) <= (pass.budget.isSpent() ? 0 : pass.options.inlineWork);
}

Targets Interpreter::callBack(Step &step, ir::FunctionId function, const Arguments &arguments) {
  Targets returned;
  for (const Operand &result : separateCalls->call(step, function, arguments).values)
    returned |= result.value.targets;
  return returned;
}

void Interpreter::callInContext(Step &step, ir::FunctionId function, const Arguments &arguments) {
  const bool isRecursive =
      std::ranges::count(frames, function) > 0 || pass.index.functions[function].mayReturnTwice;
  if (isRecursive)
    callBack(step, function, arguments);
  else
    bindParameters(step, pass.program.functions[function], arguments);
  step.finish();
  if (isRecursive || step.isOver())
    return;
  step.state = joinAll(pass, runBody(function, {std::move(step.state)}));
  for (const ir::VarId result : pass.program.functions[function].results)
    forgetVariable(step.state, result);
}

static Arguments anyArguments(const ir::Program &program, ir::FunctionId function,
                              const Targets &handed) {
  Arguments arguments;
  for (const ir::VarId parameter : program.functions[function].parameters) {
    arguments.types.push_back(program.variables[parameter].type);
    arguments.values.push_back({Value::any(arguments.types.back(), handed)});
  }
  return arguments;
}

Targets Interpreter::callLater(Step &step, ir::FunctionId function, const Targets &handed) {
  const Arguments arguments = anyArguments(pass.program, function, handed);
  if (pass.store) {
    shared(step, handed);
    pass.store->noteConcurrency();
    if (pass.claims)
      pass.claims->noteCall(Claims::outside, function, {});
    // It may be handed an argument list from outside.
    if (pass.program.functions[function].isVariadic ||
        (pass.index.readsPassedList &&
         std::ranges::count(arguments.types, ir::Type::Pointer, &ir::Type::kind) > 0))
      noteVariableArgument(step, Value::any(pass.pointerType()), pass.pointerType());
    forgetChangeableMemory(step, ir::none);
    State later = step.state;
    Step there(step, later);
    const Targets returned = callBack(there, function, arguments);
    there.finish();
    handOut(step, returned);
    return reachableFrom(step, returned);
  }
  State later = step.state;
  Step there(step, later);
  forgetChangeableMemory(there, ir::none);
  Targets returned;
  const Writes writes = pass.writesOf([&] { returned = callBack(there, function, arguments); });
  // One that never returns, as a thread may not, has still written.
  if (there.isOver()) {
    forgetChangeableMemory(step, ir::none);
    return {};
  }

  for (const RegionId id : existingIn(step.state, writes.regions)) {
    const Region *after = later.regions.find(id);
    clobber(step, id, after ? after->contents.pointees() : Targets());
    if (!after || after->mayBeDead)
      editRegion(step, id).mayBeDead = true;
  }
  if (writes.clobbersAll)
    clobberEscaped(step, true, Targets(pass.names.forgotten()));
  if (writes.releasesAny)
    releasePointee(step, Value::any(pass.pointerType()));
  return reachableFrom(there, returned);
}

const std::vector<Test> &Interpreter::testsOf(ir::FunctionId function) {
  auto &tests = record(function).tests;
  return tests ? *tests
               : tests.emplace(fixpoint::testsOf(pass.program, pass.program.functions[function]));
}

const std::vector<Induction> &Interpreter::inductionsOf(ir::FunctionId function, Rank head) {
  auto &inductions = record(function).loops[head].inductions;
  if (const FunctionIndex &index = pass.index.functions[function]; !inductions)
    inductions = fixpoint::inductionsOf(pass.program, pass.program.functions[function], *index.nest,
                                        head, index.liveness->blocks[head].liveIn);
  return *inductions;
}

PassResult resultOf(Interpreter &interpreter) {
  Pass &pass = interpreter.pass;
  const auto fallBack = [&](Fallback::Kind kind) {
    pass.findings.fallbacks.insert(
        {pass.program.functions[pass.entry].position, kind, pass.options.domain->name()});
  };
  if (pass.budget.isSpent() && pass.options.domain && pass.options.keepsRanges)
    fallBack(Fallback::WorkSpent);
  if (pass.coarsenings() > 0)
    fallBack(Fallback::DomainLimit);
  return {.checks = pass.findings.verdicts(),
          .invariants = interpreter.points.invariants(pass),
          .assumptions = {pass.findings.assumptions.begin(), pass.findings.assumptions.end()},
          .fallbacks = {pass.findings.fallbacks.begin(), pass.findings.fallbacks.end()},
          .survivedFailures = {pass.findings.survivedFailures.begin(),
                               pass.findings.survivedFailures.end()},
          .work = pass.work,
          .gaveUpUnrolling = interpreter.gaveUpUnrolling,
          .wasHurried = pass.budget.isSpent()};
}

} // namespace numan::fixpoint
