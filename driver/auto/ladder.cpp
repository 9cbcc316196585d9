#include "auto/ladder.h"

namespace numan::driver {
namespace {

using fixpoint::Partition;
using fixpoint::PassOptions;

constexpr std::uint64_t thousand = 1000, million = thousand * thousand;

class Ladder {
public:
  Ladder(const ir::Program &program, const AnalysisRequest &request, std::uint64_t size)
      : program_(program), request_(request), size_(size) {}

  std::vector<Wave> waves() const {
    if (request_.domain != "auto" || program_.isModel)
      return {{chosen()}};
    std::vector<Wave> all{{reporting(ranges())}};
    if (request_.effort >= 1) {
      if (!program_.points.empty())
        all.push_back({reporting(relational("par-box")), reporting(relational("poly"))});
      all.push_back({unrolled(100 * thousand), sliced(relational("poly"))});
    }
    if (request_.effort >= 2)
      all.push_back({longer(unrolled(6 * million)), byCases("poly+grid", Partition::ByPath, 6),
                     onDoubt(byCases("poly+grid", Partition::ByCondition, 16)),
                     onDoubt(byCases("oct", Partition::ByEntry, 8)),
                     onDoubt(sliced(relational("par-box"))), onDoubt(sliced(relational("tvpi")))});
    if (request_.effort >= 3)
      all.push_back(
          {longer(unrolled(100 * million)), byCases("powerset(poly)", Partition::ByPath, 16)});
    return all;
  }

private:
  /// A budget that grows with the code, so that a large program is not starved.
  std::uint64_t budget(std::uint64_t base, std::uint64_t perStatement = 400) const {
    return base + perStatement * size_;
  }

  Rung ranges() const {
    PassOptions options;
    options.domainOptions = {.integers = !request_.rationals,
                             .favorAxes = request_.favorAxes,
                             .workBudget = 2 * million,
                             .maxCoefficientBits = 40,
                             .overBudget = OverBudget::Coarsen};
    options.wideningDelay = request_.wideningDelay.value_or(1);
    options.narrowingDelay = request_.narrowingDelay.value_or(1);
    options.thresholds = request_.thresholds;
    options.gauges = request_.domain == "auto";
    options.checks = request_.checks;
    options.stop = request_.stop;
    options.functionWork = 2 * million;
    options.totalWork = budget(10 * million);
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
    options.functionWork = million;
    options.totalWork = budget(2 * million, 1200);
    return rung;
  }

  /// The one pass of a domain that the user named.
  Rung chosen() const {
    const std::string domain = request_.domain == "auto" ? "par-box" : request_.domain;
    Rung rung = domain == "box" && !program_.isModel ? ranges() : relational(domain);
    rung.options.guessesThresholds = false;
    rung.options.functionWork = (program_.isModel ? 4 : 2) * million << request_.effort >> 2;
    rung.options.totalWork = budget(10 * million) << request_.effort >> 2;
    rung.options.wantsInvariants = true;
    return rung;
  }

  Rung unrolled(std::uint64_t work) const {
    Rung rung = ranges();
    rung.name = "box, unrolled";
    PassOptions &options = rung.options;
    options.unrollWork = work;
    options.undecidedIterations = work > million ? 260 : 34;
    options.recursionDepth = 64;
    options.inlineWork = 2 * work;
    options.totalWork = options.functionWork = budget(5 * work);
    return rung;
  }

  Rung byCases(const std::string &domain, Partition partition, unsigned paths) const {
    Rung rung = sliced(relational(domain));
    rung.name += partition == Partition::ByCondition ? ", by conditions" : ", by paths";
    rung.options.partition = partition;
    rung.options.maxPaths = paths;
    rung.options.peeledIterations = partition == Partition::ByEntry ? 2 : 0;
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
  const std::uint64_t size_;
};

} // namespace

std::vector<Wave> ladderFor(const ir::Program &program, const AnalysisRequest &request,
                            std::uint64_t size) {
  return Ladder(program, request, size).waves();
}

} // namespace numan::driver
