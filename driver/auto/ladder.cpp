#include "auto/ladder.h"

namespace numan::driver {
namespace {

using fixpoint::Partition;
using fixpoint::PassOptions;

class Ladder {
public:
  Ladder(const ir::Program &program, const AnalysisRequest &request, std::uint64_t size,
         bool isProgram)
      : program_(program), request_(request), isProgram_(isProgram), size_(size),
        budgets_(budgetsAt(request.effort, request)) {}

  /// A program always has the modular ranges to fall back on, so its other passes can be given up.
  std::vector<Wave> waves() const {
    if (request_.domain != "auto" || program_.isAutomaton)
      return {{chosen()}};
    std::vector<Wave> all = automaticWaves();
    for (Wave &wave : all)
      for (Rung &rung : wave) {
        rung.mustPay = isLarge();
        if (PassOptions &options = rung.options;
            isProgram_ && (!options.isModular || options.domain))
          options.mostWork = budgets_.overdraft * options.totalWork;
      }
    return all;
  }

private:
  std::vector<Wave> automaticWaves() const {
    std::vector<Wave> all = firstWaves();
    if (request_.effort >= 1) {
      if (!program_.points.empty())
        all.push_back({reporting(relational("par-box")), reporting(relational("poly"))});
      all.push_back({unrolled(1), sliced(relational("poly"))});
      if (isProgram_ && !isLarge())
        all.push_back({structs()});
    }
    if (request_.effort >= 2)
      all.push_back(
          {longer(unrolled(2)), byCases("poly+grid", Partition::ByPath, budgets_.pathsByPath),
           onDoubt(byCases("poly+grid", Partition::ByCondition, budgets_.pathsByCondition)),
           onDoubt(byCases("oct", Partition::ByEntry, budgets_.pathsByEntry)),
           onDoubt(sliced(relational("par-box"))), onDoubt(sliced(relational("tvpi")))});
    if (request_.effort >= 2 && isProgram_ && !isLarge())
      all.back().push_back(withAllBounds());
    if (request_.effort >= 3)
      all.push_back(
          {longer(unrolled(3)), byCases("powerset(poly)", Partition::ByPath, budgets_.disjuncts)});
    return all;
  }

  bool isLarge() const { return isProgram_ && size_ > budgets_.largeSize; }

  /// A small program is analysed in context at once. A large one gets its verdicts from modular
  /// passes, and context only where that can be afforded.
  std::vector<Wave> firstWaves() const {
    if (!isProgram_)
      return {{reporting(ranges())}};
    Rung first = reporting(modular(ranges()));
    first.isLastResort = !isLarge();
    if (!isLarge())
      return {{reporting(ranges())}, {first}};
    if (request_.effort == 0)
      return {{first}};
    return {{first}, {structs(), reporting(ranges())}};
  }

  Rung modular(Rung rung) const {
    PassOptions &options = rung.options;
    rung.name += ", modular";
    options.isModular = true;
    options.maxBlockSize = budgets_.modularBlockSize;
    options.largeBound = budgets_.modularLargeBound;
    options.domainOptions.workBudget =
        std::min(budgets_.modularOperation, budgets_.domainOperation);
    options.domainOptions.maxCoefficientBits = budgets_.modularCoefficientBits;
    options.guessesThresholds = !isLarge();
    const PassBudget &budget = options.domain ? budgets_.modularRelations : budgets_.modularRanges;
    options.functionWork = budget.perFunction;
    options.totalWork = budget.total.of(size_);
    if (options.domain)
      options.totalWork = std::min(options.totalWork, budgets_.mostModularWork);
    return rung;
  }

  /// It finds the invariants of structs, so it runs whenever invariants are asked for.
  Rung structs() const {
    Rung rung = modular(relational("poly"));
    rung.alwaysRuns = !program_.points.empty();
    return onDoubt(rung);
  }

  /// Where callers pass buffers of different constant sizes, only their bounds relate them to
  /// counts.
  Rung withAllBounds() const {
    Rung rung = onDoubt(modular(relational("poly")));
    rung.name += ", all bounds";
    rung.options.largeBound.reset();
    rung.options.totalWork = budgets_.modularAllBounds.of(size_);
    return rung;
  }

  Rung ranges() const {
    PassOptions options;
    options.domainOptions = {.integers = !request_.rationals,
                             .favorAxes = request_.favorAxes,
                             .workBudget = budgets_.domainOperation,
                             .maxCoefficientBits = budgets_.coefficientBits,
                             .overBudget = OverBudget::Coarsen};
    options.wideningDelay = request_.wideningDelay.value_or(1);
    options.narrowingDelay = request_.narrowingDelay.value_or(1);
    options.thresholds = request_.thresholds;
    options.gauges = request_.domain == "auto";
    options.checks = request_.checks;
    options.stop = request_.stop;
    options.inlineWork = budgets_.inlining;
    options.functionWork = budgets_.ranges.perFunction;
    options.totalWork = budgets_.ranges.total.of(size_);
    return {"box", options};
  }

  Rung relational(const std::string &domain) const {
    Rung rung = ranges();
    rung.name = domain;
    PassOptions &options = rung.options;
    options.domain = DomainKind::parse(domain);
    const std::vector<std::string> &widenings = options.domain->widenings();
    if (std::count(widenings.begin(), widenings.end(), request_.widening))
      options.domainOptions.widening = request_.widening;
    options.wideningDelay = request_.wideningDelay.value_or(2);
    options.guessesThresholds = true;
    options.functionWork = budgets_.relations.perFunction;
    options.totalWork = budgets_.relations.total.of(size_);
    return rung;
  }

  /// The one pass of a domain that the user named.
  Rung chosen() const {
    const std::string domain = request_.domain == "auto" ? "par-box" : request_.domain;
    Rung rung = domain == "box" && !program_.isAutomaton ? ranges() : relational(domain);
    rung.options.guessesThresholds = false;
    rung.options.functionWork = budgets_.ranges.perFunction * budgets_.chosenQuarters / 4;
    rung.options.totalWork = budgets_.ranges.total.of(size_) * budgets_.chosenQuarters / 4;
    if (program_.isAutomaton) {
      fixpoint::adaptToAutomaton(rung.options);
      rung.options.functionWork *= 2; // All of it is one function.
    }
    rung.options.wantsInvariants = true;
    return rung;
  }

  Rung unrolled(unsigned effort) const {
    const auto [work, undecidedIterations] = budgetsAt(effort, request_).unrolling;
    Rung rung = ranges();
    rung.name = "box, unrolled";
    PassOptions &options = rung.options;
    options.unrollWork = work;
    options.undecidedIterations = undecidedIterations;
    options.recursionDepth = budgets_.unrolledRecursion;
    options.inlineWork = budgets_.loopsPerInlining * work;
    options.totalWork = options.functionWork =
        Work{budgets_.loopsPerPass * work, budgets_.ranges.total.perStatement}.of(size_);
    return rung;
  }

  Rung byCases(const std::string &domain, Partition partition, unsigned paths) const {
    Rung rung = sliced(relational(domain));
    rung.name += partition == Partition::ByCondition ? ", by conditions" : ", by paths";
    rung.options.partition = partition;
    rung.options.maxPaths = paths;
    rung.options.peeledIterations = partition == Partition::ByEntry ? budgets_.peeledIterations : 0;
    rung.options.tracksFilling = true;
    return rung;
  }

  static Rung sliced(Rung rung) {
    rung.isSliced = true;
    return rung;
  }
  static Rung onDoubt(Rung rung) {
    rung.needsDoubt = true;
    return rung;
  }
  static Rung longer(Rung rung) {
    rung.needsMoreUnrolling = true;
    return rung;
  }
  Rung reporting(Rung rung) const {
    rung.options.wantsInvariants = !program_.points.empty();
    rung.options.reportsStrides = true;
    return rung;
  }

  const ir::Program &program_;
  const AnalysisRequest &request_;
  const bool isProgram_;
  const std::uint64_t size_;
  const Budgets budgets_;
};

} // namespace

std::vector<Wave> ladderFor(const ir::Program &program, const AnalysisRequest &request,
                            std::uint64_t size, bool isProgram) {
  return Ladder(program, request, size, isProgram).waves();
}

} // namespace numan::driver
