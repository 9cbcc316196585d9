#include "engine/modular.h"

#include "engine/call_relations.h"
#include "engine/signature.h"
#include "flow/constants.h"
#include "pass/scoped.h"
#include "semantics/inputs.h"
#include "semantics/instances.h"
#include "semantics/sharing.h"

namespace numan::fixpoint {

constexpr std::uint64_t baseInliningWork = 100'000, inliningWorkPerStatement = 200;

Modular::Modular(Interpreter &interpreter)
    : interpreter_(interpreter), pass_(interpreter.pass),
      store_(pass_, [this](UnitId id) { wake(id); }),
      startId_(static_cast<UnitId>(pass_.program.functions.size())), units_(startId_ + 1) {
  pass_.store = &store_;
  interpreter.separateCalls = this;
  store_.user.reader = startId_;
  // A handler that jumps may leave any update half done.
  if (pass_.options.domain &&
      !(pass_.index.mayJump &&
        std::ranges::any_of(pass_.program.functions, &ir::Function::runsBeside)))
    pass_.claims = &claims_.emplace(pass_.program, store_, [this](UnitId id) { wake(id); });
}

Modular::Unit &Modular::unitOf(UnitId id) {
  if (!units_[id]) {
    units_[id] = std::make_unique<Unit>();
    units_[id]->order = unitCount_++;
    units_[id]->thresholds =
        boundsIn(pass_.program, pass_.program.functions[id == startId_ ? pass_.entry : id]);
  }
  return *units_[id];
}

/// Sweeps go from callers to callees, so that many changes are taken in at once. Each analyses a
/// function at most once.
PassResult Modular::run(const std::function<void()> &start) {
  start_ = &start;
  wake(startId_);
  for (; !waiting_.empty(); ++sweep_) {
    for (auto next = waiting_.begin(); next != waiting_.end();) {
      const auto [order, id] = *next;
      catchUp(id);
      next = waiting_.lower_bound({order + 1, 0});
    }
    spreadWrites();
  }
  return collect();
}

void Modular::catchUp(UnitId id) {
  if (Unit &unit = unitOf(id); unit.sweep != sweep_ && waiting_.erase({unit.order, id})) {
    unit.sweep = sweep_;
    analyse(id);
  }
}

/// A function writes what its callees do. Found by analysis, that would take a sweep for each level
/// of calls.
void Modular::spreadWrites() {
  while (!writingMore_.empty()) {
    const Unit &callee = unitOf(writingMore_.extract(std::prev(writingMore_.end())).value().second);
    for (const UnitId caller : callee.writingCallers)
      addWrites(caller, callee.writes);
  }
}

void Modular::addWrites(UnitId id, const Footprint &writes) {
  Unit &unit = unitOf(id);
  ++pass_.work;
  if (!unit.writes.absorb(writes))
    return;
  writingMore_.emplace(unit.order, id);
  wakeCallers(unit.output);
  for (Output &output : unit.byResult)
    wakeCallers(output);
}

void Modular::wakeCallers(Output &output) {
  for (const UnitId caller : std::exchange(output.callers, {}))
    wake(caller);
}

void Modular::callHandedOut() {
  if (!store_.callsHandedOut())
    return;
  pass_.mode = {};
  for (const RegionId id : Targets(store_.handedOutFunctions()))
    if (const ir::FunctionId function = pass_.names.functionOf(id);
        pass_.index.functions[function].nest &&
        !(pass_.inputs && pass_.inputs->isKnownToCaller(function))) {
      State state = pass_.emptyState();
      Step step(pass_, state);
      interpreter_.callLater(step, function, {});
    }
}

States Modular::runFunction(ir::FunctionId id) {
  interpreter_.record(id).ownWork = 0;
  pass_.mode.isRelating = interpreter_.mayRelate(id) && !pass_.budget.isSpent();
  States entering{unitOf(id).input};
  {
    Step step(pass_, entering.front());
    beginFunction(step, id);
    step.finish();
  }
  if (!pass_.index.functions[id].mayRunUnchecked)
    entering = interpreter_.assumeContract(id, std::move(entering));
  States leaving = interpreter_.runBody(id, std::move(entering)), outputs;
  // Objects are published apart, since one that a failed call leaves behind may be half built.
  if (unitOf(id).byResult.empty() &&
      std::ranges::all_of(leaving, [](const State &state) { return state.regions.empty(); }))
    leaving = {joinAll(pass_, std::move(leaving))};
  for (State &state : leaving) {
    if (state.isBottom)
      continue;
    Step step(pass_, state);
    outputs.push_back(outputOf(step, id));
    outputs.back().result = state.result;
    publishExposed(step);
    if (claims_)
      putDown(step, Claims::outside, false);
  }
  return outputs;
}

void Modular::extendOutput(const Unit &unit, Output &output, const State &state) {
  if (extend(pass_, output.state, state, output.schedule,
             output.schedule.widens() ? thresholdsOf(unit, state) : Thresholds()))
    wakeCallers(output);
}

void Modular::analyse(UnitId id) {
  Unit &unit = unitOf(id);
  Mode outerMode = std::exchange(pass_.mode, {});
  Findings outerFindings = std::exchange(pass_.findings, {});
  Store::User outerUser = std::exchange(store_.user, {id, unit.thresholds});
  std::vector<ir::FunctionId> outerFrames = std::exchange(interpreter_.frames, {});
  const Scoped depth(interpreter_.loopDepth, 0);

  const std::uint64_t before = pass_.work;
  unit.inliningEnd =
      before + baseInliningWork +
      inliningWorkPerStatement * pass_.index.functions[id == startId_ ? pass_.entry : id].size;
  States outputs;
  if (id == startId_) {
    interpreter_.record(pass_.entry).ownWork = 0;
    (*start_)();
    callHandedOut();
  } else {
    outputs = runFunction(id);
  }
  addWrites(id, store_.user.writes);
  for (std::size_t result = 0; result < unit.byResult.size(); ++result) {
    State alike = State::bottom();
    for (const State &output : outputs)
      if (output.result == static_cast<Result>(result))
        join(pass_, alike, output);
    extendOutput(unit, unit.byResult[result], alike);
  }
  extendOutput(unit, unit.output, joinAll(pass_, std::move(outputs)));
  unit.findings = std::exchange(pass_.findings, std::move(outerFindings));
  pass_.mode = std::move(outerMode);
  store_.user = std::move(outerUser);
  unitOf(store_.user.reader).inliningEnd += pass_.work - before;
  interpreter_.frames = std::move(outerFrames);
}

Thresholds Modular::thresholdsOf(const Unit &unit, const State &state) const {
  Thresholds thresholds{.memory = unit.thresholds};
  state.variables.forEach([&](std::uint64_t variable, const Value &) {
    thresholds.variables[static_cast<ir::VarId>(variable)] = unit.thresholds;
  });
  if (state.relations)
    thresholds.relations = likelyBounds(*state.relations);
  addRoomThresholds(pass_, state, thresholds);
  return thresholds;
}

void Modular::enter(ir::FunctionId function, const State &input,
                    const std::vector<ir::SiteId> &chain) {
  Unit &unit = unitOf(function);
  const bool isFirst = unit.input.isBottom;
  WideningSchedule &schedule =
      unit.inputSchedules.try_emplace(chain.empty() ? ir::none : chain.back(), joins).first->second;
  if (!extend(pass_, unit.input, input, schedule,
              schedule.widens() ? thresholdsOf(unit, input) : Thresholds()))
    return;
  wake(function);
  if (isFirst) {
    unit.callChain = unitOf(store_.user.reader).callChain;
    unit.callChain.insert(unit.callChain.end(), chain.begin(), chain.end());
  }
}

bool Modular::insists(ir::SiteId site, ir::FunctionId function) {
  Unit &unit = unitOf(store_.user.reader);
  unit.isDear |=
      pass_.work > unit.inliningEnd + (pass_.options.domain ? pass_.options.functionWork : 0);
  // Relations make any function dear, and must not cost it the objects that the ranges tell apart.
  const bool isExempt = pass_.options.domain && pass_.index.functions[function].isAllocator;
  return (unit.isDear && !isExempt) || unit.separateCalls.contains({site, function});
}

Modular::Unit &Modular::beginCall(Step &step, ir::FunctionId function, Handover &handover) {
  const std::vector<ir::SiteId> chain = pass_.findings.callChain(pass_.mode.context);
  if (!chain.empty())
    unitOf(store_.user.reader).separateCalls.emplace(chain.back(), function);
  publishExposed(step);
  if (claims_) {
    putDown(step, function, true);
    if (pass_.index.mayJump)
      putDown(step, function, false);
  }
  Unit &unit = unitOf(function);
  if (step.writesShared()) {
    enter(function, handover.input(), chain);
    // News would otherwise go up one call in each sweep.
    catchUp(function);
    store_.user.writes.absorb(unit.writes);
    unit.writingCallers.insert(store_.user.reader);
  }
  if (!step.isOver() && !unit.output.state.isBottom)
    forgetWritten(step, unit.writes);
  return unit;
}

Arguments Modular::call(Step &step, ir::FunctionId function, const Arguments &arguments) {
  Handover handover(step, function, arguments);
  Output &output = beginCall(step, function, handover).output;
  output.callers.insert(store_.user.reader);
  if (output.state.isBottom)
    step.end();
  return step.isOver() ? Arguments() : handover.takeOutput(output.state);
}

void Modular::callByResult(Step &step, ir::FunctionId function, const Arguments &arguments,
                           const Outcome &finish) {
  Unit &unit = unitOf(function);
  if (unit.byResult.empty() && !unit.input.isBottom)
    wake(function);
  unit.byResult.resize(resultCount);
  Handover handover(step, function, arguments);
  beginCall(step, function, handover);
  for (Output &output : unit.byResult) {
    output.callers.insert(store_.user.reader);
    if (output.state.isBottom || step.isOver())
      continue;
    State copy = step.state;
    Step other(step, copy);
    finish(other, Handover(handover, other).takeOutput(output.state));
  }
}

/// A function that was inlined has verdicts in several units, of which the worst stands.
PassResult Modular::collect() {
  std::map<std::pair<ir::SiteId, CheckKind>, Check> checks;
  Findings &all = pass_.findings;
  for (const std::unique_ptr<Unit> &unit : units_) {
    if (!unit)
      continue;
    for (Check &check : unit->findings.verdicts()) {
      if (check.reason)
        check.reason->callChain.insert(check.reason->callChain.begin(), unit->callChain.begin(),
                                       unit->callChain.end());
      Check &known = checks[{check.site, check.kind}];
      if (check.status > known.status)
        known = std::move(check);
    }
    all.assumptions.merge(unit->findings.assumptions);
    all.fallbacks.merge(unit->findings.fallbacks);
    all.survivedFailures.merge(unit->findings.survivedFailures);
  }
  PassResult result = resultOf(interpreter_);
  if (claims_)
    result.typeInvariants = claims_->guesses.describe(claims_->proved());
  for (auto &[key, check] : checks)
    result.checks.push_back(std::move(check));
  return result;
}

} // namespace numan::fixpoint
