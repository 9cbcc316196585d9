#include "engine/summaries.h"

#include "engine/call_relations.h"
#include "engine/interpreter.h"
#include "pass/scoped.h"
#include "semantics/clobber.h"
#include "semantics/evaluate.h"
#include "semantics/inputs.h"
#include "semantics/lifetime.h"
#include "semantics/memory.h"

namespace numan::fixpoint {
namespace {

constexpr unsigned exactContexts = 8;

} // namespace

Summaries::Summaries(Interpreter &interpreter)
    : interpreter_(interpreter), pass_(interpreter.pass) {}

const Targets &Summaries::globalsOf(ir::FunctionId function) {
  std::optional<Targets> &globals = caches_[function].globals;
  return globals ? *globals : globals.emplace(pass_.index.reach({function}, false).globals);
}

/// What the function may reach through a `va_list`, of the regions that the state has.
Targets Summaries::listedFor(ir::FunctionId function, const State &state) const {
  if (!pass_.index.functions[function].mayHoldArgumentList)
    return {};
  std::vector<RegionId> listed(pass_.variadicTargets.begin(), pass_.variadicTargets.end());
  std::erase_if(listed, [&](RegionId id) {
    if (pass_.names.kindOf(id) == RegionInfo::Code || id == pass_.names.forgotten())
      return false;
    const Region *region = state.regions.find(id);
    return !region || (!isWritable(pass_, id) && region->contents.pointees().empty());
  });
  return Targets(std::move(listed));
}

/// Those among the parameters and the sizes of the regions.
Factored Summaries::relationsOfInput(Step &step, ir::FunctionId function, Arguments arguments,
                                     const Targets &regions) {
  if (!step.relates() || !interpreter_.mayRelate(function))
    return step.state.relations->top();
  // In a recursive call, the arguments are made from the very variables that they replace.
  State copy = step.state;
  Step binding(step, copy);
  for (Operand &value : arguments.values)
    value = preserved(binding, value);
  const std::vector<ir::VarId> &parameters = pass_.program.functions[function].parameters;
  bindParameters(binding, pass_.program.functions[function], arguments);
  if (binding.isOver())
    return step.state.relations->top();
  copy.relations->keepOnly([&](Variable variable) {
    const DimInfo info = pass_.names.dim(variable.index());
    return info.kind == DimInfo::Size
               ? regions.contains(info.region)
               : std::count(parameters.begin(), parameters.end(), variable.index()) > 0 ||
                     passesThroughCall(pass_, variable.index(), regions);
  });
  pass_.chargeRelations(cost::projection);
  return *copy.relations;
}

State Summaries::inputOf(Step &step, ir::FunctionId function, const Arguments &arguments) {
  Arguments plain = arguments;
  Targets roots = globalsOf(function);
  roots |= listedFor(function, step.state);
  for (Operand &value : plain.values) {
    tighten(step, value);
    value.form.reset();
    roots |= value.value.targets;
  }
  // A function that is handed over brings the globals that it names.
  Targets reached = reachableFrom(step, roots);
  for (std::size_t before = 0; before != reached.size(); reached = reachableFrom(step, roots)) {
    before = reached.size();
    const std::size_t rootCount = roots.size();
    // They are merged at once, since there may be thousands of such functions.
    std::vector<RegionId> named;
    const auto bring = [&](ir::FunctionId callback) {
      const Targets &globals = globalsOf(callback);
      named.insert(named.end(), globals.begin(), globals.end());
    };
    for (const RegionId id : reached)
      if (pass_.names.kindOf(id) == RegionInfo::Code)
        bring(pass_.names.functionOf(id));
    if (reached.contains(pass_.names.forgotten()))
      std::ranges::for_each(pass_.index.addressTaken, bring);
    roots |= Targets(std::move(named));
    if (pass_.inputs)
      roots |= pass_.inputs->companionsOf(reached);
    if (roots.size() == rootCount)
      break;
  }

  State input;
  for (const RegionId id : reached)
    if (step.state.regions.find(id))
      input.regions.share(id, step.state.regions);
  {
    const Scoped relating(pass_.mode.isRelating, false);
    Step binding(pass_, input);
    bindParameters(binding, pass_.program.functions[function], plain);
  }
  if (step.state.relations && !step.isOver())
    input.relations = relationsOfInput(step, function, arguments, reached);
  return input;
}

Summaries::Effect Summaries::analyse(ir::FunctionId function, const State &input) {
  const Scoped pinned(pass_.mode.pinned, &input.regions);
  const Scoped landmarks(pass_.mode.landmarks, nullptr);
  const Scoped relating(pass_.mode.isRelating, interpreter_.mayRelate(function));

  Effect effect;
  States leaving;
  effect.writes = pass_.writesOf([&] {
    States entering{input};
    if (!pass_.index.functions[function].mayRunUnchecked)
      entering = interpreter_.assumeContract(function, std::move(entering));
    leaving = interpreter_.runBody(function, std::move(entering));
  });
  for (State &state : leaving) {
    Step step(pass_, state);
    for (const ir::VarId result : pass_.program.functions[function].results) {
      Operand value = readVariable(step, result);
      tighten(step, value);
      state.variables[result] = value.value;
    }
    keepForCaller(pass_, state, function, input);
    join(pass_, effect.output, state);
  }
  effect.writes.regions = existingIn(effect.output, effect.writes.regions);
  return effect;
}

std::optional<Summaries::Effect> Summaries::exactEffect(ir::FunctionId function,
                                                        const State &input) {
  Cache &cache = caches_[function];
  const unsigned depth = interpreter_.record(function).running;
  const bool isAffordable = interpreter_.spentOn(function) <= pass_.options.inlineWork;
  const bool mayAdd = !pass_.budget.isSpent() && !cache.general.depth &&
                      (depth ? depth <= pass_.options.recursionDepth && isAffordable
                             : cache.exactCount < exactContexts || isAffordable);
  const Targets listed = listedFor(function, input);
  for (const Entry &entry : cache.exact)
    if ((entry.isRecorded || !pass_.mode.isRecording) && entry.listed.contains(listed) &&
        covers(pass_, entry.input, input) && (!mayAdd || covers(pass_, input, entry.input))) {
      if (pass_.mode.isRecording)
        pass_.findings.markShared(pass_.mode.context);
      return entry.effect;
    }
  // The rounds that find an invariant must not use up the contexts of the round that is recorded.
  const auto recorded = std::count_if(cache.exact.begin(), cache.exact.end(),
                                      [](const Entry &entry) { return entry.isRecorded; });
  if (!mayAdd && (depth || cache.general.depth || pass_.budget.isSpent() ||
                  !pass_.mode.isRecording || recorded >= exactContexts / 2))
    return std::nullopt;

  ++cache.exactCount;
  General *const usedBefore = std::exchange(outermostUsed_, nullptr);
  Effect effect = analyse(function, input);
  if (!outermostUsed_) {
    if (cache.exact.size() == exactContexts) {
      const auto spare = std::find_if(cache.exact.rbegin(), cache.exact.rend(),
                                      [](const Entry &entry) { return !entry.isRecorded; });
      cache.exact.erase(spare == cache.exact.rend() ? cache.exact.end() - 1 : spare.base() - 1);
    }
    cache.exact.push_front({input, effect, pass_.mode.isRecording, listed});
  }
  dependOn(usedBefore);
  return effect;
}

void Summaries::dependOn(General *general) {
  while (general && !general->depth)
    general = general->epoch == epoch_ ? general->dependsOn : nullptr;
  if (general && (!outermostUsed_ || general->depth < outermostUsed_->depth))
    outermostUsed_ = general;
}

/// Later arguments often stay within those of the first calls, as in a search.
void Summaries::noteThresholds(General &general, const State &input) {
  constexpr std::size_t mostThresholds = 96;
  input.variables.forEach([&](std::uint64_t, const Value &value) {
    if (value.kind != Value::Float && general.thresholds.size() < mostThresholds)
      for (const Wide end : {value.range.lo(), value.range.hi()})
        general.thresholds.insert({end - 1, end, end + 1});
  });
  if (input.relations && general.relations.size() < mostThresholds)
    for (const Constraint &constraint : input.relations->constraints())
      for (const Constraint &half : constraint.inequalities())
        general.relations.insert(half);
}

void Summaries::generalise(General &general, const State &input) {
  Thresholds thresholds;
  if (!general.inputSchedule.isFinal() && pass_.options.thresholds) {
    input.variables.forEach([&](std::uint64_t variable, const Value &) {
      thresholds.variables[static_cast<ir::VarId>(variable)].assign(general.thresholds.begin(),
                                                                    general.thresholds.end());
    });
    thresholds.relations.assign(general.relations.begin(), general.relations.end());
    addRoomThresholds(pass_, input, thresholds);
  }
  general.isStale |= extend(pass_, general.input, input, general.inputSchedule, thresholds);
}

void Summaries::solve(ir::FunctionId function, General &general) {
  general.depth = ++openCount_;
  General *const usedBefore = std::exchange(outermostUsed_, nullptr);
  while (std::exchange(general.isStale, false)) {
    Effect next = analyse(function, State(general.input));
    Effect &effect = general.effect;
    if (!outermostUsed_) {
      effect = std::move(next);
      continue;
    }
    const bool grew = extend(pass_, effect.output, next.output, general.outputSchedule);
    if (effect.writes.absorb(next.writes) || grew) {
      if (!grew)
        general.outputSchedule.advance();
      ++epoch_;
      general.isStale = true;
    }
  }
  general.dependsOn = outermostUsed_ == &general ? nullptr : outermostUsed_;
  general.epoch = epoch_;
  general.isRecorded = pass_.mode.isRecording;
  general.depth = 0;
  --openCount_;
  outermostUsed_ = general.dependsOn;
  dependOn(usedBefore);
}

Summaries::Effect Summaries::generalEffect(ir::FunctionId function, const State &input) {
  General &general = caches_[function].general;
  generalise(general, input);
  const Targets listed = listedFor(function, input);
  general.isStale |= !general.listed.contains(listed);
  general.listed |= listed;
  pass_.findings.markShared(pass_.mode.context);
  if (!general.depth) {
    general.isStale |= (general.dependsOn && general.epoch != epoch_) ||
                       (pass_.mode.isRecording && !general.isRecorded);
    if (general.isStale)
      solve(function, general);
  }
  dependOn(&general);
  return general.effect;
}

/// A local that another caller handed in kept its name, so the callee's own instances have it too.
/// This caller did not hand it in: all that the effect says of it is about those, which are gone.
void Summaries::bury(Effect &effect, const State &input) const {
  const RegionId dead = pass_.names.dead();
  for (const RegionId id : effect.writes.regions) {
    if (pass_.names.kindOf(id) != RegionInfo::Declared || input.regions.find(id) ||
        pass_.program.objects[id].kind < ir::Object::Stack)
      continue;
    const State before = effect.output;
    before.variables.forEach([&](std::uint64_t variable, const Value &value) {
      if (value.targets.contains(id))
        effect.output.variables[variable].targets = value.targets.replacing(id, dead);
    });
    for (const RegionId holder : effect.writes.regions)
      if (before.regions.find(holder)->contents.pointees().contains(id))
        effect.output.regions[holder].contents.retarget(id, dead);
  }
}

void Summaries::apply(Step &step, const State &input, const Effect &effect) {
  if (effect.writes.clobbersAll)
    clobberEscaped(step, true, Targets(pass_.names.forgotten()));
  if (effect.writes.releasesAny)
    releasePointee(step, Value::any(pass_.pointerType()));
  // What the caller could not hand over is new, or came from another call's input.
  const auto isNew = [&](RegionId id) {
    return !input.regions.find(id) && pass_.names.kindOf(id) != RegionInfo::Declared &&
           pass_.names.kindOf(id) != RegionInfo::Input;
  };
  for (const RegionId id : effect.writes.regions)
    if (isNew(id) && pass_.names.kindOf(id) == RegionInfo::Heap)
      retire(step, id, true);

  for (const RegionId id : effect.writes.regions) {
    Region region = *effect.output.regions.find(id);
    const Region *before = step.state.regions.find(id);
    if (isNew(id) || (input.regions.find(id) && before->isMultiple)) {
      install(step, id, std::move(region));
    } else if (input.regions.find(id)) {
      clobber(step, id);
      before = step.state.regions.find(id);
      region.isOptional = before->isOptional;
      region.isMultiple &= pass_.names.kindOf(id) != RegionInfo::Declared;
      if (region.isMultiple)
        forgetRegionDims(pass_, step.state, id);
      else
        region.size = before->size;
      noteStored(pass_, id, region.contents.pointees());
      editRegion(step, id) = std::move(region);
    }
  }
}

Arguments Summaries::call(Step &step, ir::FunctionId function, const Arguments &arguments) {
  const bool isRecursive = pass_.inputs && interpreter_.record(function).running;
  const State input =
      inputOf(step, function, isRecursive ? withOlderObjects(step, arguments) : arguments);
  if (step.isOver() || input.isBottom) {
    step.end();
    return {};
  }
  if (General &general = caches_[function].general;
      !general.depth || !general.inputSchedule.widens())
    noteThresholds(general, input);
  std::optional<Effect> effect = exactEffect(function, input);
  if (!effect)
    effect = generalEffect(function, input);
  if (effect->output.isBottom) {
    step.end();
    return {};
  }
  bury(*effect, input);
  apply(step, input, *effect);
  Arguments results;
  for (const ir::VarId result : pass_.program.functions[function].results) {
    const Value *value = effect->output.variables.find(result);
    results.types.push_back(pass_.program.variables[result].type);
    results.values.push_back({value ? *value : Value::any(results.types.back())});
  }
  learnFromCallee(step, function, input, effect->output, effect->writes.regions, results);
  return results;
}

} // namespace numan::fixpoint
