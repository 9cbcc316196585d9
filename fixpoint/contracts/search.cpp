// A check's requirement is the negation of what holds of the unknowns where it may fail. It is
// verified by a pass that assumes its single inequalities on entry; its disjunctions, which no
// convex state can hold, are met with the states at the check. The unknowns never change, so that
// is sound.
#include "contracts/callers.h"
#include "entry/library.h"
#include "entry/start.h"
#include "state/relations.h"

#include <deque>

namespace numan::fixpoint {
namespace {

using Formulas = std::map<CheckKey, Formula>;

Conjunction unitsOf(const Formula &formula) {
  Conjunction units;
  for (const Clause &clause : formula)
    if (clause.size() == 1)
      units.push_back(clause.front());
  sortUnique(units);
  return units;
}

Formula asFormula(const Conjunction &units) {
  Formula formula;
  for (const Constraint &unit : units)
    formula.push_back({unit});
  return formula;
}

bool mentions(const Formula &formula, Dim unknown) {
  return std::ranges::any_of(formula, [&](const Clause &clause) {
    return std::ranges::any_of(
        clause, [&](const Constraint &literal) { return literal.expr().mentions(unknown); });
  });
}

std::vector<CheckKey> keysOf(const Formulas &guesses) {
  std::vector<CheckKey> keys;
  for (const auto &[check, guess] : guesses)
    keys.push_back(check);
  return keys;
}

/// Whether it is a limit that only restates what the other clauses say of lengths.
bool isImpliedLimit(const Clause &clause) {
  return clause.size() == 1 && toWide(clause.front().expr().constant()) < -Wide(UINT32_MAX);
}

} // namespace

bool hasCallers(const ir::Program &program, ir::FunctionId entry) {
  return !isProgramStart(program, entry);
}

bool hasPrivateState(const Analyzer &analyzer, ir::FunctionId entry) {
  return std::ranges::any_of(reachOfRun(analyzer.index(), entry).globals, [&](ir::ObjectId id) {
    return analyzer.index().isPrivateVariable(id);
  });
}

std::vector<TypeInvariant> invariantsOfLibrary(const Analyzer &analyzer) {
  const Beliefs &beliefs = analyzer.library().beliefs();
  return beliefs.guesses.describe(beliefs.invariants);
}

Requirement requirementOfInvariants(const Analyzer &analyzer, ir::FunctionId entry) {
  const Unknowns unknowns(analyzer.library().layoutOf(entry),
                          maxObjectSizeOf(analyzer.index().program));
  const auto &all = analyzer.library().beliefs().buffers;
  Formula formula;
  if (const auto own = all.find(entry); own != all.end())
    for (const auto &[object, number] : own->second) {
      Clause &clause =
          formula.emplace_back(Clause{Variable(number) <= Variable(*unknowns.lengthOf(object))});
      if (unknowns.layout.objects[object].isNullTested)
        clause.push_back(unknowns.wholeElement(object).negated().tightened());
    }
  return unknowns.requirementOf(std::move(formula));
}

class ContractSearch::Search {
public:
  Search(const Analyzer &analyzer, ir::FunctionId entry, PassOptions options, std::uint64_t budget)
      : analyzer_(analyzer), entry_(entry), options_(std::move(options)), budget_(budget),
        unknowns_(analyzer.library().layoutOf(entry), maxObjectSizeOf(analyzer.index().program)),
        logic_(unknowns_) {}

  PassResult infer(const std::vector<CheckKey> &open) {
    const Probe &first = probe({}, open);
    passCost_ = work();
    if (!isInterrupted_)
      guesses_ = guessFrom(first, {});
    return first.result;
  }

  void tryNaturalCallers(std::vector<CheckKey> open, const PassOptions &options) {
    std::set<std::uint32_t> checked;
    for (const CheckKey &check : open)
      if (const auto at = probes_.front().checkedAgainst.find(check.first);
          at != probes_.front().checkedAgainst.end())
        checked.insert(at->second.begin(), at->second.end());
    Conjunction premises = naturalCallers(unknowns_, checked, guesses_);
    const Conjunction signs = countsNotNegative(unknowns_, premises);
    const auto hasCount = [](const Constraint &premise) {
      return premise.expr().terms().size() > 1;
    };
    if (std::ranges::none_of(premises, hasCount))
      return;
    const Formula natural = asFormula(premises);
    for (const bool withSigns : {false, true}) {
      std::erase_if(open, [&](const CheckKey &check) { return natural_.contains(check); });
      if (isInterrupted_ || (withSigns && signs.empty()) ||
          (open.empty() || (!withSigns && guessesAdmit(open, natural))))
        break;
      if (withSigns)
        premises.insert(premises.end(), signs.begin(), signs.end());
      sortUnique(premises);
      tryPremises(premises, open, options);
    }
  }

  bool needsLength(const CheckKey &check) const {
    if (const auto proof = natural_.find(check); proof != natural_.end() && proof->second.needsRoom)
      return true;
    const auto guess = guesses_.find(check);
    return guess != guesses_.end() && std::ranges::any_of(guess->second, [&](const Clause &clause) {
             return unknowns_.asksForRoom(clause);
           });
  }

  Requirements verify(std::vector<CheckKey> open) {
    std::erase_if(guesses_, [&](const auto &guess) {
      return !std::ranges::binary_search(open, guess.first);
    });
    std::erase_if(guesses_, [&](const auto &guess) {
      const auto proof = natural_.find(guess.first);
      return proof != natural_.end() &&
             !guessesAdmit({guess.first}, asFormula(proof->second.premises));
    });
    confirm(guesses_);
    for (const CheckKey &check : open)
      if (const auto proof = natural_.find(check);
          proof != natural_.end() && !verified_.contains(check))
        accept(check, proof->second);
    std::erase_if(open, [&](const CheckKey &check) { return verified_.contains(check); });
    if (!open.empty())
      confirm(guessForTameCallers(open));
    const Formula contract = contractOfAll();
    return isInterrupted_ ? Requirements{.wasInterrupted = true} : report(contract);
  }

  std::uint64_t work() const { return passWork_ + logic_.work(); }

private:
  /// Requirements that one pass can verify together.
  struct Batch {
    Conjunction assumed;
    std::vector<CheckKey> checks;
  };

  /// That a check holds for the natural callers.
  struct Proof {
    Conjunction premises;
    Formula requirement; ///< The premises that bear on it.
    bool needsRoom = false;
  };

  static constexpr std::size_t passesToConfirm = 2;

  bool canAfford(std::size_t passes) const {
    return !isInterrupted_ && !probes_.front().result.wasGivenUp &&
           work() - naturalWork_ + passes * passCost_ <= budget_;
  }

  /// Whether each check has a guess that all such callers meet.
  bool guessesAdmit(const std::vector<CheckKey> &checks, const Formula &callers) const {
    const Conjunction facts = unitsOf(callers);
    return std::ranges::all_of(checks, [&](const CheckKey &check) {
      const auto guess = guesses_.find(check);
      return guess != guesses_.end() &&
             std::ranges::none_of(guess->second, [&](const Clause &clause) {
               Conjunction against = negated(clause);
               against.insert(against.end(), facts.begin(), facts.end());
               return logic_.isPossible(against, {});
             });
    });
  }

  void tryPremises(const Conjunction &premises, const std::vector<CheckKey> &open,
                   const PassOptions &options) {
    Probe seen{premises};
    for (const Constraint &premise : premises)
      if (const auto limit = unknowns_.limitOfCount(premise))
        seen.assumed.push_back(*limit);
    for (const CheckKey &check : open)
      seen.sightings[check];
    const std::uint64_t before = work();
    run(seen, options);
    naturalWork_ += work() - before;
    for (const auto &[check, sighting] : seen.sightings) {
      if (!sighting.failing.empty() || !sighting.mayHold)
        continue;
      const std::set<std::uint32_t> &objects = seen.checkedAgainst[check.first];
      Proof &proof = natural_[check] = {premises};
      for (const Constraint &premise : premises)
        if (const Unknown &last = unknowns_[premise.expr().terms().back().variable];
            !unknowns_.asksForRoom({premise}) || objects.contains(last.id)) {
          proof.requirement.push_back({premise});
          proof.needsRoom |= unknowns_.asksForRoom({premise});
        }
      if (!proof.needsRoom)
        proof.requirement = asFormula(premises);
      assumptions_.insert(seen.result.assumptions.begin(), seen.result.assumptions.end());
    }
  }

  /// A count that must fit an object can't be huge, so the contract gets those premises in any
  /// case.
  void accept(const CheckKey &check, const Proof &proof) {
    if (!fitsTheOthers(proof.requirement))
      return;
    Formula &own = verified_[check] = proof.requirement;
    for (const Constraint &premise : proof.premises)
      if (unknowns_.limitOfCount(premise))
        own.push_back({premise});
    sortUnique(own);
  }

  void run(Probe &probe, const PassOptions &options) {
    probe.run(analyzer_, entry_, options, unknowns_, logic_);
    passWork_ += probe.result.work;
    isInterrupted_ |= probe.result.wasInterrupted;
  }

  /// The conjunction of what is verified, which admits the null pointers that the code tests for.
  Formula contractOfAll() {
    constexpr std::size_t mostNulls = 6;
    Formulas requirements = verified_;
    PassOptions ranges = options_;
    ranges.domain.reset();
    ranges.slice.reset();
    std::size_t count = 0;
    for (std::uint32_t id = 0; id < unknowns_.layout.objects.size() && !verified_.empty(); ++id)
      if (const InputObject &object = unknowns_.layout.objects[id];
          object.isNullTested && !object.isNonNull && !object.isLinked &&
          object.anchor == ir::none && unknowns_.lengthOf(id) && !isInterrupted_ &&
          count++ < mostNulls) {
        Probe withNull{.nullObject = id};
        run(withNull, ranges);
        if (!withNull.result.wasGivenUp && admitNull(unknowns_, withNull, requirements))
          assumptions_.insert({{}, Assumption::NotNullNotEmpty});
      }
    Formula all;
    for (const auto &[check, requirement] : requirements)
      all.insert(all.end(), requirement.begin(), requirement.end());
    return logic_.simplified(std::move(all));
  }

  bool asksOnlyForRoom(const Formula &formula) const {
    return std::ranges::all_of(formula,
                               [&](const Clause &clause) { return unknowns_.asksForRoom(clause); });
  }

  const Probe &probe(Conjunction assumed, const std::vector<CheckKey> &checks,
                     const Formulas *guesses = nullptr) {
    Probe &added = probes_.emplace_back(Probe{std::move(assumed)});
    for (const CheckKey &check : checks)
      added.sightings[check].wantsHolding = guesses && !asksOnlyForRoom(guesses->at(check));
    run(added, options_);
    return added;
  }

  /// Whether no caller that meets the requirement fails the check, and some gets past it.
  bool holds(const Formula &requirement, const Sighting &sighting) const {
    const auto isPossible = [&](const Conjunction &facts) {
      return logic_.isPossible(facts, requirement);
    };
    return std::ranges::none_of(sighting.failing, isPossible) &&
           (asksOnlyForRoom(requirement) ? sighting.mayHold
                                         : std::ranges::any_of(sighting.holding, isPossible));
  }

  /// Keeps what asks for room, and the simplest few of the conditions that lead around the check.
  Clause shortened(Clause clause, const Formula &context) const {
    constexpr std::size_t mostLiterals = 5, mostToTry = 10;
    const auto keep = [&](std::size_t count) {
      std::ranges::stable_sort(clause, {}, [&](const Constraint &literal) {
        return std::pair(!unknowns_.asksForRoom({literal}), literal.expr().terms().size());
      });
      clause.resize(std::min(clause.size(), count));
    };
    keep(mostToTry);
    clause = logic_.strengthened(std::move(clause), context);
    keep(mostLiterals);
    sortUnique(clause);
    return clause;
  }

  Formulas guessFrom(const Probe &seen, const Formula &context) const {
    Formulas guesses;
    std::map<std::vector<Conjunction>, Formula> known;
    for (const auto &[check, sighting] : seen.sightings) {
      if (std::ranges::any_of(sighting.failing, &Conjunction::empty))
        continue;
      const auto [at, isNew] = known.try_emplace(sighting.failing);
      if (isNew) {
        for (const Conjunction &facts : sighting.failing)
          at->second.push_back(shortened(negated(facts), context));
        at->second = logic_.simplified(std::move(at->second), context);
      }
      if (holds(at->second, {.holding = sighting.holding, .mayHold = sighting.mayHold}))
        guesses[check] = at->second;
    }
    return guesses;
  }

  /// Conversions between integer types lose relations, unless counts are neither negative nor huge.
  /// The premises that would exclude the likeliest callers come first.
  Conjunction tameCallers() const {
    Conjunction lower, upper;
    for (Dim index = 0; index < unknowns_.size(); ++index) {
      const Unknown &unknown = unknowns_[index];
      const Variable value(index);
      if (unknown.kind == Parameter::Number && unknown.range.hi() >= INT32_MAX)
        lower.push_back(value >= (unknown.range.lo() < 0 ? 0 : 1));
      if (const std::optional<Dim> whole = unknowns_.anchorOf(index))
        lower.push_back(value <= Variable(*whole));
      if (!unknown.isRoom() && unknown.range.hi() > INT32_MAX)
        upper.push_back(value <= INT32_MAX - (unknown.kind == Parameter::StringLength));
    }
    lower.insert(lower.end(), upper.begin(), upper.end());
    return lower;
  }

  /// The limit on a number that the formula sets, since no object is larger than memory.
  std::optional<Constraint> limitSetBy(const Formula &formula, Dim number) const {
    Wide least = unknowns_[number].range.hi();
    for (const Clause &clause : formula) {
      Wide most = -infinity;
      for (const Constraint &literal : clause) {
        const Integer &factor = literal.expr().coefficient(number);
        const Range rest = unknowns_.rangeOf(literal.expr() - factor * Variable(number));
        most = factor.sign() > 0 && rest.hasLo()
                   ? std::max(most, floorDivide(-rest.lo(), toWide(factor)))
                   : infinity;
      }
      least = std::min(least, most);
    }
    if (least <= UINT32_MAX || least == unknowns_[number].range.hi())
      return std::nullopt;
    return Variable(number) <= toInteger(least);
  }

  /// Drops the premise from each guess that holds without it. If the pass that would tell is too
  /// dear, only a premise on the guess's own unknowns is kept.
  void tryWithout(const Constraint &premise, const Formulas &bare, Formulas &guesses) {
    const LinearExpr::Term &term = premise.expr().terms().front();
    std::map<Conjunction, Formulas> trials;
    for (const auto &[check, guess] : guesses) {
      Formula rest(guess.begin() + std::ssize(bare.at(check)), guess.end());
      std::erase(rest, Clause{premise});
      if (const auto limit = limitSetBy(bare.at(check), term.variable);
          limit && term.coefficient.sign() > 0 && premise.expr().terms().size() == 1)
        rest.push_back({*limit});
      Formula &trial = trials[unitsOf(rest)][check] = bare.at(check);
      trial.insert(trial.end(), rest.begin(), rest.end());
    }
    for (const auto &[assumed, group] : trials) {
      const Probe *without =
          canAfford(1 + passesToConfirm) ? &probe(assumed, keysOf(group), &group) : nullptr;
      for (const auto &[check, trial] : group)
        if (without ? holds(trial, without->sightings.at(check))
                    : !mentions(bare.at(check), term.variable))
          guesses[check] = trial;
    }
  }

  Formulas guessForTameCallers(const std::vector<CheckKey> &open) {
    const Conjunction premises = tameCallers();
    if (premises.empty() || !canAfford(2))
      return {};
    const Formulas bare = guessFrom(probe(premises, open), asFormula(premises));
    Formulas guesses = bare;
    for (auto &[check, guess] : guesses)
      for (const Constraint &premise : premises)
        guess.push_back({premise});
    for (const Constraint &premise : premises)
      tryWithout(premise, bare, guesses);
    return guesses;
  }

  /// Whether a pass that assumes `assumed` says all about the callers that meet the requirement.
  /// More room in other objects changes no execution up to its first failure.
  bool isHarmless(const Conjunction &assumed, const Formula &requirement) const {
    const Conjunction own = unitsOf(requirement);
    return std::ranges::all_of(assumed, [&](const Constraint &unit) {
      return std::ranges::binary_search(own, unit) ||
             (unknowns_.asksForRoom({unit}) &&
              std::ranges::none_of(unit.expr().terms(), [&](const LinearExpr::Term &term) {
                return unknowns_[term.variable].isRoom() && mentions(requirement, term.variable);
              }));
    });
  }

  /// The largest first.
  std::vector<Batch> batchesOf(const Formulas &guesses) const {
    std::vector<Batch> batches;
    for (const auto &[check, guess] : guesses) {
      const Conjunction units = unitsOf(guess);
      if (units.empty())
        continue;
      auto batch = std::ranges::find_if(batches, [&](const Batch &other) {
        return isHarmless(other.assumed, guess) &&
               (std::ranges::includes(other.assumed, units) ||
                std::ranges::all_of(other.checks, [&](const CheckKey &member) {
                  return isHarmless(units, guesses.at(member));
                }));
      });
      if (batch == batches.end())
        batch = batches.emplace(batch);
      batch->checks.push_back(check);
      batch->assumed.insert(batch->assumed.end(), units.begin(), units.end());
      sortUnique(batch->assumed);
    }
    std::ranges::stable_sort(batches, std::greater(),
                             [](const Batch &batch) { return batch.checks.size(); });
    return batches;
  }

  /// A requirement that gets no pass of its own is met with the states of the latest pass that
  /// assumed no more than it does.
  void confirm(const Formulas &guesses) {
    constexpr std::size_t mostBatches = 12;
    std::vector<Batch> batches = batchesOf(guesses);
    for (std::size_t index = 0; index < std::min(batches.size(), mostBatches) && canAfford(1);
         ++index)
      probe(batches[index].assumed, batches[index].checks, &guesses);
    for (const auto &[check, guess] : guesses) {
      const auto latest = std::find_if(probes_.rbegin(), probes_.rend(), [&](const Probe &seen) {
        return seen.sightings.contains(check) && !seen.result.wasGivenUp &&
               isHarmless(seen.assumed, guess);
      });
      Formula stated = guess;
      std::erase_if(stated, isImpliedLimit);
      if (!stated.empty() && holds(guess, latest->sightings.at(check)) && fitsTheOthers(stated)) {
        verified_[check] = std::move(stated);
        assumptions_.insert(latest->result.assumptions.begin(), latest->result.assumptions.end());
      }
    }
  }

  /// Some caller must be able to meet the whole contract.
  bool fitsTheOthers(const Formula &guess) {
    Formula all = limits_;
    std::ranges::copy_if(guess, std::back_inserter(all),
                         [&](const Clause &clause) { return !unknowns_.asksForRoom(clause); });
    sortUnique(all);
    if (all.size() > limits_.size() && !logic_.isPossible({}, all))
      return false;
    limits_ = std::move(all);
    return true;
  }

  /// A check's clause sheds the ways round it that the function's contract closes anyway.
  Requirements report(const Formula &all) const {
    const Formula limits = asFormula(unitsOf(limits_));

    Requirements found{
        {}, unknowns_.requirementOf(all), {assumptions_.begin(), assumptions_.end()}};
    std::map<Formula, Requirement> simplified;
    for (const auto &[check, requirement] : verified_) {
      const auto [at, isNew] = simplified.try_emplace(requirement);
      if (isNew) {
        Formula own;
        for (const Clause &clause : requirement) {
          const auto shorter = std::ranges::find_if(all, [&](const Clause &other) {
            return std::ranges::includes(clause, other) && unknowns_.asksForRoom(other);
          });
          own.push_back(shorter != all.end() ? *shorter : logic_.strengthened(clause, limits));
        }
        at->second = unknowns_.requirementOf(logic_.simplified(std::move(own)));
      }
      found.byCheck[check] = at->second;
    }
    return found;
  }

  const Analyzer &analyzer_;
  const ir::FunctionId entry_;
  const PassOptions options_;
  const std::uint64_t budget_;
  const Unknowns unknowns_;
  const Logic logic_;
  std::deque<Probe> probes_;
  Formulas guesses_, verified_;
  std::map<CheckKey, Proof> natural_;
  Formula limits_; ///< The verified clauses that room alone can't meet.
  std::set<Assumption> assumptions_;
  std::uint64_t passWork_ = 0, naturalWork_ = 0, passCost_ = 0;
  bool isInterrupted_ = false;
};

ContractSearch::ContractSearch(const Analyzer &analyzer, ir::FunctionId entry,
                               const PassOptions &options, std::uint64_t budget)
    : search_(std::make_unique<Search>(analyzer, entry, options, budget)) {}
ContractSearch::~ContractSearch() = default;

PassResult ContractSearch::infer(const std::vector<CheckKey> &open) { return search_->infer(open); }
void ContractSearch::tryNaturalCallers(const std::vector<CheckKey> &open,
                                       const PassOptions &options) {
  search_->tryNaturalCallers(open, options);
}
bool ContractSearch::needsLength(const CheckKey &check) const {
  return search_->needsLength(check);
}
Requirements ContractSearch::verify(const std::vector<CheckKey> &open) {
  return search_->verify(open);
}
std::uint64_t ContractSearch::work() const { return search_->work(); }

} // namespace numan::fixpoint
