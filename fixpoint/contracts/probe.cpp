#include "contracts/probe.h"

#include "contracts/ghosts.h"
#include "entry/start.h"
#include "flow/walk.h"
#include "semantics/checks.h"
#include "semantics/inputs.h"
#include "semantics/memory.h"
#include "semantics/statements.h"

namespace numan::fixpoint {
namespace {

class Watcher : public FailureObserver {
public:
  Watcher(const ir::Program &program, Sightings &sightings, const Unknowns &unknowns,
          const Ghosts &ghosts)
      : sightings_(sightings), unknowns_(unknowns), ghosts_(ghosts) {
    for (const ir::Call &call : program.calls)
      if (const ir::FunctionId callee = directCallee(program, call); callee != ir::none)
        for (const ir::Precondition &stated : program.functions[callee].preconditions)
          statedSites_.insert(checkOf(call, stated).site);
  }

  void mayFail(Pass &pass, const State &state, ir::SiteId site, CheckKind kind,
               const Constraint &violation) override {
    explained_ = {site, kind};
    const auto at = sightings_.find(explained_);
    if (at == sightings_.end())
      return;
    std::vector<Conjunction> &failing = at->second.failing;
    const std::optional<Constraint> plain = ghosts_.translate(violation);
    if (covers(failing, plain ? Conjunction{*plain} : Conjunction()))
      return;
    // Only a condition is handed over as the very states that fail it. For any other check, to
    // exclude the whole state would be to keep callers away from it.
    if ((violation.isTautology() && kind != CheckKind::Assert && !statedSites_.contains(site)) ||
        ghosts_.mentionsChanceSize(pass, state, violation))
      return add(failing, {});
    std::optional<Conjunction> facts = ghosts_.project(pass, state, violation);
    if (!facts)
      return;
    std::erase_if(*facts, [&](const Constraint &fact) {
      return !isReadable(fact) || std::ranges::binary_search(given, fact);
    });
    const bool lacksLength = ghosts_.mentionsSize(violation) && lengthsIn(*facts).empty();
    at->second.wantsHolding |= !facts->empty() && !lacksLength && lengthsIn(*facts).empty();
    add(failing, lacksLength ? Conjunction() : *facts);
  }

  void recorded(Pass &pass, const State &state, ir::SiteId site, CheckKind kind,
                bool holds) override {
    const auto at = sightings_.find({site, kind});
    if (at == sightings_.end())
      return;
    Sighting &sighting = at->second;
    if (!holds) {
      if (std::exchange(explained_, {ir::none, kind}) != at->first)
        add(sighting.failing, {});
      return;
    }
    sighting.mayHold = true;
    const bool isCondition = kind == CheckKind::Assert || statedSites_.contains(site);
    if ((sighting.wantsHolding || isCondition) && sighting.holding.size() < mostCases) {
      if (const auto facts = ghosts_.project(pass, state, {});
          facts && !covers(sighting.holding, *facts))
        sighting.holding.push_back(*facts);
    }
  }

  Conjunction given; ///< What holds for every caller, by the invariants of its structs.

private:
  static constexpr std::size_t mostCases = 10;

  /// Huge numbers only restate a type.
  bool isReadable(const Constraint &fact) const {
    constexpr std::size_t mostTerms = 5, mostBits = 16, widestWithLength = 22, widestConstant = 30;
    const std::size_t constantBits =
        unknowns_.mentionsLength(fact) ? widestWithLength : widestConstant;
    const LinearExpr &form = fact.expr();
    // Room before a pointer can only be asked for, and only by itself.
    const auto isBefore = [&](const LinearExpr::Term &term) {
      return unknowns_[term.variable].kind == Parameter::Before;
    };
    if (const auto before = std::ranges::find_if(form.terms(), isBefore);
        before != form.terms().end() &&
        (!before->coefficient.isOne() || std::ranges::count_if(form.terms(), [&](const auto &term) {
                                           return unknowns_[term.variable].isRoom();
                                         }) > 1))
      return false;
    return form.constant().bitLength() <= constantBits && form.terms().size() <= mostTerms &&
           std::ranges::all_of(form.terms(), [](const LinearExpr::Term &term) {
             return term.coefficient.bitLength() <= mostBits;
           });
  }

  static bool covers(const std::vector<Conjunction> &cases, const Conjunction &facts) {
    return std::ranges::any_of(
        cases, [&](const Conjunction &known) { return std::ranges::includes(facts, known); });
  }

  Conjunction lengthsIn(Conjunction facts) const {
    std::erase_if(facts, [&](const Constraint &fact) { return !unknowns_.mentionsLength(fact); });
    return facts;
  }

  static void addCase(std::vector<Conjunction> &cases, const Conjunction &facts) {
    if (covers(cases, facts))
      return;
    std::erase_if(cases,
                  [&](const Conjunction &known) { return std::ranges::includes(known, facts); });
    cases.push_back(facts);
  }

  /// Too many cases lose the conditions under which they are reached.
  void add(std::vector<Conjunction> &cases, const Conjunction &facts) const {
    addCase(cases, facts);
    if (cases.size() <= mostCases)
      return;
    for (const Conjunction &known : std::exchange(cases, {}))
      addCase(cases, lengthsIn(known).empty() ? known : lengthsIn(known));
    if (cases.size() > mostCases)
      cases = {{}};
  }

  Sightings &sightings_;
  const Unknowns &unknowns_;
  const Ghosts &ghosts_;
  std::set<ir::SiteId> statedSites_;
  CheckKey explained_{ir::none, CheckKind::Bounds}; ///< The check of the latest violation.
};

void makeNull(Step &step, const InputSlot &pointer) {
  if (pointer.holder == ir::none)
    return assignVariable(step, pointer.parameter, Operand::constant(0));
  const RegionId holder = step.pass.inputs->regionOf(pointer.holder);
  const Slots slot = Slots::at(pointer.offset, sizeOf(step.pass.pointerType()));
  forgetCellDims(step, holder, slot);
  editRegion(step, holder)
      .contents.write(slot.first, slot.size, Value::constant(0), step.pass.memory());
}

} // namespace

void Probe::run(const Analyzer &analyzer, ir::FunctionId entry, const PassOptions &options,
                const Unknowns &unknowns, const Logic &logic) {
  Pass pass(analyzer.index(), entry, options);
  Interpreter interpreter(pass);
  Ghosts ghosts(unknowns, logic);
  Watcher watcher(pass.program, sightings, unknowns, ghosts);
  pass.observer = &watcher;
  try {
    States states = startStates(interpreter, analyzer.library());
    for (State &state : states) {
      ghosts.install(pass, state);
      if (pass.inputs->invariants)
        watcher.given = ghosts.project(pass, state, {}).value_or(Conjunction());
      for (const Constraint &constraint : assumed)
        ghosts.assume(pass, state, constraint);
      if (Step step(pass, state); nullObject != ir::none)
        makeNull(step, unknowns.layout.objects[nullObject].pointer);
    }
    reduceTo(pass, states, 1);
    interpreter.runEntry(std::move(states));
    result = resultOf(interpreter);
    if (pass.inputs)
      checkedAgainst = std::move(pass.inputs->checkedAgainst);
  } catch (const Interrupted &cause) {
    result = {.work = pass.work, .wasInterrupted = !cause.isForWork, .wasGivenUp = cause.isForWork};
    for (auto &[check, sighting] : sightings)
      sighting.failing = {{}};
  }
}

} // namespace numan::fixpoint
