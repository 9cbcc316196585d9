#include "contracts/probe.h"

#include "contracts/ghosts.h"
#include "entry/start.h"
#include "flow/walk.h"
#include "semantics/checks.h"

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
    std::erase_if(*facts, [&](const Constraint &fact) { return !isReadable(fact); });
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

private:
  static constexpr std::size_t mostCases = 10;

  /// Huge numbers only restate a type.
  bool isReadable(const Constraint &fact) const {
    constexpr std::size_t mostTerms = 5, mostBits = 16, widestWithLength = 22, widestConstant = 30;
    const std::size_t constantBits =
        unknowns_.mentionsLength(fact) ? widestWithLength : widestConstant;
    const LinearExpr &form = fact.expr();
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
      for (const Constraint &constraint : assumed)
        ghosts.assume(pass, state, constraint);
    }
    reduceTo(pass, states, 1);
    interpreter.runEntry(std::move(states));
    result = resultOf(interpreter);
  } catch (const Interrupted &) {
    result = {.work = pass.work, .wasInterrupted = true};
  }
}

} // namespace numan::fixpoint
