// Constructing and reading a factored value.
#include "factored/partition.h"

#include <algorithm>
#include <limits>

namespace numan {

using namespace factoring;

namespace {

constexpr std::size_t defaultMaxDisjuncts = 6;
constexpr std::uint64_t defaultWorkBudget = 2'000'000;

/// Finds what the domain can express by trying it.
std::shared_ptr<const Context> makeContext(const DomainKind &kind, DomainOptions options,
                                           const FactoringOptions &factoring) {
  options.overBudget = OverBudget::Coarsen;
  if (!options.meter)
    options.meter = std::make_shared<WorkMeter>();
  if (options.workBudget == 0)
    options.workBudget = defaultWorkBudget;
  if (options.maxDisjuncts == 0)
    options.maxDisjuncts = defaultMaxDisjuncts;
  // The cells hold the bounds, so a parallelotope's rows are better spent on relations.
  if (factoring.enabled && !options.favorAxes)
    options.favorAxes = -1;
  const SetupPtr setup = makeSetup(kind, options);
  const Variable x(0), y(1);
  const DomainPtr probe = makeUniverse(setup, 2);
  probe->assume(x == y);
  const bool relational = probe->bounds(x - y).isPoint();
  probe->assumeCongruence({x, 2});
  const bool congruential = !probe->congruences().empty();
  const std::size_t limit = factoring.enabled ? std::max<std::size_t>(factoring.maxBlockSize, 1)
                                              : std::numeric_limits<std::size_t>::max() / 2;
  return std::make_shared<Context>(Context{
      setup, CellAlgebra(options.integers, congruential || factoring.strides, factoring.wideLimit),
      factoring.enabled, limit, relational && limit > 1, congruential,
      probe->isDisjunctive() && limit > 1});
}

std::vector<Variable> toVariables(std::span<const Dim> indices) {
  return {indices.begin(), indices.end()};
}

/// Calls the first function on each lone variable and the second on each block.
template <class OnCell, class OnBlock>
void forEachPart(const State &state, OnCell onCell, OnBlock onBlock) {
  visitUnshared(state.root, nullptr, [&](Dim variable, const Entry &entry, const Entry *) {
    if (entry.isLone())
      onCell(variable, entry.cell);
    else if (entry.block)
      onBlock(*entry.block);
    return true;
  });
}

void appendConstraints(std::vector<Constraint> &out, const Block &block) {
  for (const Constraint &constraint : block.value->minimizedConstraints())
    out.push_back(constraint.renamed(block.variables));
  for (Dim position = 0; position < block.size(); ++position)
    if (!block.cells[position].range.isAll())
      appendNewBounds(out, block.variables[position], block.cells[position].range,
                      block.value->range(position));
}

void appendCongruences(std::vector<Congruence> &out, const Block &block) {
  for (const Congruence &congruence : block.value->congruences())
    out.push_back(congruence.renamed(block.variables));
  for (Dim position = 0; position < block.size(); ++position)
    if (const Cell &cell = block.cells[position];
        cell.hasStride() && !block.value->entailsCongruence(toCongruence(position, cell.stride)))
      out.push_back(toCongruence(block.variables[position], cell.stride));
}

/// The states that come of replacing the block by each of at most `limit` disjuncts.
std::vector<State> splitCases(const std::vector<State> &states, const Block &block,
                              std::size_t limit) {
  const DomainPtr few = block.value->clone();
  few->mergeDisjuncts();
  few->collapse(limit);
  const std::vector<DomainPtr> disjuncts = few->disjuncts();
  std::vector<State> cases;
  for (const State &state : states) {
    for (const DomainPtr &disjunct : disjuncts) {
      State one = state;
      installSplit(one, {block.variables, block.cells, convert(*disjunct, few->setup()), nullptr});
      if (!one.bottom)
        cases.push_back(std::move(one));
    }
  }
  return cases;
}

} // namespace

Factored::Factored(const DomainKind &kind, const DomainOptions &options,
                   const FactoringOptions &factoring)
    : state_{makeContext(kind, options, factoring), nullptr, false} {}

const DomainKind &Factored::kind() const { return state_.context->setup->kind; }

const WorkMeter &Factored::meter() const { return state_.context->meter(); }

Interval Factored::bounds(const LinearExpr &expr) const {
  return isBottom() ? Interval::empty() : evaluate(state_, expr).range;
}

Interval Factored::bounds(Variable variable) const {
  return isBottom() ? Interval::empty() : cellOf(state_, variable.index()).range;
}

Stride Factored::congruence(const LinearExpr &expr) const {
  return isBottom() ? Stride() : evaluate(state_, expr).fullStride();
}

bool Factored::entails(const Constraint &constraint) const {
  return factoring::entails(state_, constraint);
}

bool Factored::mentions(Variable variable) const {
  return findEntry(state_.root, variable.index()) != nullptr;
}

std::vector<Variable> Factored::variables() const { return toVariables(variablesOf(state_)); }

std::vector<Variable> Factored::relatedTo(Variable variable) const {
  std::vector<Dim> related;
  addWithBlock(state_, variable.index(), related);
  std::sort(related.begin(), related.end());
  return toVariables(related);
}

std::vector<Constraint> Factored::constraints() const {
  if (isBottom())
    return {Constraint::contradiction()};
  std::vector<Constraint> result;
  forEachPart(
      state_, [&](Dim variable, const Cell &cell) { appendBounds(result, variable, cell.range); },
      [&](const Block &block) { appendConstraints(result, block); });
  return result;
}

std::vector<Congruence> Factored::congruences() const {
  std::vector<Congruence> result;
  forEachPart(
      state_,
      [&](Dim variable, const Cell &cell) {
        if (cell.hasStride())
          result.push_back(toCongruence(variable, cell.stride));
      },
      [&](const Block &block) { appendCongruences(result, block); });
  return result;
}

std::vector<Factored> Factored::disjuncts(std::size_t limit) const {
  if (isBottom())
    return {};
  std::vector<State> cases{state_};
  if (state_.context->disjunctive)
    forEachPart(
        state_, [](Dim, const Cell &) {},
        [&](const Block &block) {
          if (!cases.empty())
            cases = splitCases(cases, block, std::max<std::size_t>(limit / cases.size(), 1));
        });
  std::vector<Factored> result;
  for (State &state : cases)
    result.push_back(Factored(std::move(state)));
  return result;
}

} // namespace numan
