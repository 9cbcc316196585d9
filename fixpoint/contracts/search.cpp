// A check's requirement is the negation of what holds of the unknowns where it may fail. It is
// verified by a pass that assumes its single inequalities on entry; its disjunctions, which no
// convex state can hold, are met with the states at the check. The unknowns never change, so that
// is sound.
#include "contracts/probe.h"
#include "entry/library.h"
#include "entry/start.h"
#include "state/relations.h"

#include <deque>

namespace numan::fixpoint {
namespace {

using Guesses = std::map<CheckKey, Formula>;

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

std::vector<CheckKey> keysOf(const Guesses &guesses) {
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

  bool needsLength(const CheckKey &check) const {
    const auto guess = guesses_.find(check);
    return guess != guesses_.end() && std::ranges::any_of(guess->second, [&](const Clause &clause) {
             return unknowns_.asksForRoom(clause);
           });
  }

  Requirements verify(std::vector<CheckKey> open) {
    std::erase_if(guesses_, [&](const auto &guess) {
      return !std::ranges::binary_search(open, guess.first);
    });
    confirm(guesses_);
    std::erase_if(open, [&](const CheckKey &check) { return verified_.contains(check); });
    if (!open.empty())
      confirm(guessForTameCallers(open));
    return isInterrupted_ ? Requirements{.wasInterrupted = true} : report();
  }

  std::uint64_t work() const { return passWork_ + logic_.work(); }

private:
  /// Requirements that one pass can verify together.
  struct Batch {
    Conjunction assumed;
    std::vector<CheckKey> checks;
  };

  static constexpr std::size_t passesToConfirm = 2;

  bool canAfford(std::size_t passes) const {
    return !isInterrupted_ && work() + passes * passCost_ <= budget_;
  }

  bool asksOnlyForRoom(const Formula &formula) const {
    return std::ranges::all_of(formula,
                               [&](const Clause &clause) { return unknowns_.asksForRoom(clause); });
  }

  const Probe &probe(Conjunction assumed, const std::vector<CheckKey> &checks,
                     const Guesses *guesses = nullptr) {
    Probe &added = probes_.emplace_back(Probe{std::move(assumed)});
    for (const CheckKey &check : checks)
      added.sightings[check].wantsHolding = guesses && !asksOnlyForRoom(guesses->at(check));
    added.run(analyzer_, entry_, options_, unknowns_, logic_);
    passWork_ += added.result.work;
    isInterrupted_ |= added.result.wasInterrupted;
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

  Guesses guessFrom(const Probe &seen, const Formula &context) const {
    Guesses guesses;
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
      if (unknown.kind != Parameter::Length && unknown.range.hi() > INT32_MAX)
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
  void tryWithout(const Constraint &premise, const Guesses &bare, Guesses &guesses) {
    const LinearExpr::Term &term = premise.expr().terms().front();
    std::map<Conjunction, Guesses> trials;
    for (const auto &[check, guess] : guesses) {
      Formula rest(guess.begin() + std::ssize(bare.at(check)), guess.end());
      std::erase(rest, Clause{premise});
      if (const auto limit = limitSetBy(bare.at(check), term.variable);
          limit && term.coefficient.sign() > 0)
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

  Guesses guessForTameCallers(const std::vector<CheckKey> &open) {
    const Conjunction premises = tameCallers();
    if (premises.empty() || !canAfford(2))
      return {};
    const Guesses bare = guessFrom(probe(premises, open), asFormula(premises));
    Guesses guesses = bare;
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
                return unknowns_[term.variable].kind == Parameter::Length &&
                       mentions(requirement, term.variable);
              }));
    });
  }

  /// The largest first.
  std::vector<Batch> batchesOf(const Guesses &guesses) const {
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
  void confirm(const Guesses &guesses) {
    constexpr std::size_t mostBatches = 12;
    std::vector<Batch> batches = batchesOf(guesses);
    for (std::size_t index = 0; index < std::min(batches.size(), mostBatches) && canAfford(1);
         ++index)
      probe(batches[index].assumed, batches[index].checks, &guesses);
    for (const auto &[check, guess] : guesses) {
      const auto latest = std::find_if(probes_.rbegin(), probes_.rend(), [&](const Probe &seen) {
        return seen.sightings.contains(check) && isHarmless(seen.assumed, guess);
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
  Requirements report() const {
    Formula all;
    for (const auto &[check, requirement] : verified_)
      all.insert(all.end(), requirement.begin(), requirement.end());
    all = logic_.simplified(std::move(all));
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
  Guesses guesses_, verified_;
  Formula limits_; ///< The verified clauses that room alone can't meet.
  std::set<Assumption> assumptions_;
  std::uint64_t passWork_ = 0, passCost_ = 0;
  bool isInterrupted_ = false;
};

ContractSearch::ContractSearch(const Analyzer &analyzer, ir::FunctionId entry,
                               const PassOptions &options, std::uint64_t budget)
    : search_(std::make_unique<Search>(analyzer, entry, options, budget)) {}
ContractSearch::~ContractSearch() = default;

PassResult ContractSearch::infer(const std::vector<CheckKey> &open) { return search_->infer(open); }
bool ContractSearch::needsLength(const CheckKey &check) const {
  return search_->needsLength(check);
}
Requirements ContractSearch::verify(const std::vector<CheckKey> &open) {
  return search_->verify(open);
}
std::uint64_t ContractSearch::work() const { return search_->work(); }

} // namespace numan::fixpoint
