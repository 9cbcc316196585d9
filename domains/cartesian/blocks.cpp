// Gathering, merging, splitting and moving blocks.
#include "cartesian/cartesian.h"
#include "cartesian/setup.h"
#include "core/derived.h"
#include "numan/domain_traits.h"

#include <algorithm>
#include <numeric>

namespace numan {
namespace cartesian {
namespace {

/// noDim for a variable that is not listed.
Dim positionIn(VariableSpan variables, Dim variable) {
  const auto place = std::ranges::lower_bound(variables, variable);
  return place != variables.end() && *place == variable
             ? static_cast<Dim>(place - variables.begin())
             : noDim;
}

void sortUnique(Variables &variables) {
  std::ranges::sort(variables);
  variables.truncate(variables.size() - std::ranges::unique(variables).size());
}

/// Whether only the variables of one value point to the block.
bool isUnshared(const BlockPtr &block) {
  // The copy is an acquiring update of the count: it orders our writes after the reads of any
  // thread that has let go of the block.
  const auto owners = static_cast<long>(block->variables.size());
  return block.use_count() == owners && BlockPtr(block).use_count() == owners + 1;
}

DomainPtr makeCartesian(const SetupPtr &setup, Dim dimension) {
  return std::make_unique<Cartesian>(setup, dimension);
}

} // namespace

LinearExpr localised(const LinearExpr &expr, VariableSpan variables) {
  std::vector<LinearExpr::Term> terms = expr.terms();
  for (LinearExpr::Term &term : terms)
    term.variable = positionIn(variables, term.variable);
  return LinearExpr::fromTerms(std::move(terms), expr.constant());
}

Variables variablesOf(const LinearExpr &expr) {
  Variables variables;
  for (const LinearExpr::Term &term : expr.terms())
    variables.push(term.variable);
  return variables;
}

Variables unionOf(std::span<const Variables> groups) {
  Variables all;
  for (const Variables &group : groups)
    all.append(group.data(), group.size());
  sortUnique(all);
  return all;
}

Cartesian::Cartesian(const SetupPtr &setup, Dim dimension)
    : Domain(setup, dimension), blockOf_(dimension),
      polyhedral_(hasTrait(setup->kind, Trait::Polyhedra)), emptiness_(Emptiness::Inhabited) {}

DomainPtr Cartesian::clone() const {
  auto copy = std::make_unique<Cartesian>(*this);
  if (!isPolyhedral())
    copy->adopt(*this, allVariables());
  return copy;
}

void Cartesian::setEmpty() {
  std::ranges::fill(blockOf_, nullptr);
  emptiness_ = Emptiness::Empty;
}

const Interval &Cartesian::rangeOf(Dim variable) const {
  static const Interval all;
  return blockOf_[variable] ? blockOf_[variable]->range : all;
}

Variables Cartesian::allVariables() const {
  Variables all(dimension_);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

const Block *Cartesian::blockOver(VariableSpan variables) const {
  const Block *block = variables.empty() ? nullptr : blockOf_[variables[0]].get();
  return block && block->value && std::ranges::equal(block->variables, variables) ? block : nullptr;
}

Variables Cartesian::withRelated(VariableSpan variables) const {
  Variables all;
  const Block *last = nullptr;
  for (const Dim variable : variables) {
    const Block *block = blockOf_[variable].get();
    if (block == nullptr)
      all.push(variable);
    else if (std::exchange(last, block) != block)
      all.append(block->variables.data(), block->variables.size());
  }
  sortUnique(all);
  return all;
}

DomainPtr Cartesian::gathered(VariableSpan variables) const {
  if (const Block *block = blockOver(variables))
    return block->value->clone();
  DomainPtr result;
  // The position of each dimension of the result so far.
  Variables target;
  poly::Buffer<bool, 32> placed(variables.size(), false);
  std::vector<Constraint> ranges;
  for (Dim position = 0; position < variables.size(); ++position) {
    const Block *block = blockOf_[variables[position]].get();
    if (block == nullptr || placed[position])
      continue;
    if (!block->value) {
      appendBounds(ranges, Variable(position), block->range);
      continue;
    }
    Variables kept;
    for (Dim own = 0; own < block->variables.size(); ++own)
      if (const Dim place = positionIn(variables, block->variables[own]); place != noDim) {
        kept.push(own);
        target.push(place);
        placed[place] = true;
      }
    DomainPtr piece = kept.size() == block->variables.size() ? block->value->clone()
                                                             : block->value->project(kept);
    if (result)
      result->concatenate(*piece);
    else
      result = std::move(piece);
  }
  if (result)
    result->remap(target, variables.size());
  else
    result = makeUniverse(blockSetup(), variables.size());
  result->assumeAll(ranges);
  return result;
}

const Domain &Cartesian::viewOf(VariableSpan variables, DomainPtr &spare) const {
  if (const Block *block = blockOver(variables))
    return *block->value;
  spare = gathered(variables);
  return *spare;
}

DomainPtr Cartesian::whole() const {
  return isEmpty() ? makeEmpty(blockSetup(), dimension_) : gathered(allVariables());
}

void Cartesian::setRange(Dim variable, Interval range) {
  BlockPtr &block = blockOf_[variable];
  if (range.isEmpty())
    return setEmpty();
  if (range.isAll())
    return block.reset();
  if (!block || block->value || !isUnshared(block)) {
    block = std::make_shared<Block>();
    block->variables.push(variable);
  }
  block->range = std::move(range);
}

void Cartesian::install(VariableSpan variables, DomainPtr value, bool maySplit) {
  if (emptiness_ == Emptiness::Empty || (variables.empty() && value->isEmpty()))
    return setEmpty();
  const auto block = std::make_shared<Block>();
  block->variables.append(variables.data(), variables.size());
  block->value = std::move(value);
  block->maySplit.store(maySplit, std::memory_order_relaxed);
  for (const Dim variable : block->variables)
    blockOf_[variable] = block;
  emptiness_ = Emptiness::Unknown;
  if (block->variables.size() == 1)
    simplify(block->variables[0]);
}

void Cartesian::simplify(Dim variable) {
  if (!blockOf_[variable] || !blockOf_[variable]->value || blockOf_[variable]->variables.size() > 1)
    return;
  const Domain &value = *blockOf_[variable]->value;
  if (!isPolyhedral()) {
    if (value.isUniverse())
      blockOf_[variable].reset();
    return;
  }
  // A polyhedron keeps a fractional end that a projection has left.
  const auto isWhole = [](const Constraint &bound) { return bound.expr().content() <= 1; };
  if (!overIntegers() || std::ranges::all_of(value.constraints(), isWhole))
    setRange(variable, value.range(0));
}

DomainPtr Cartesian::adopted(const Domain &value) const { return convert(value, blockSetup()); }

void Cartesian::adopt(const Cartesian &other, VariableSpan variables) {
  for (const Dim variable : variables) {
    if (emptiness_ == Emptiness::Empty)
      return;
    const BlockPtr &block = other.blockOf_[variable];
    if (!block || !block->value || (isPolyhedral() && block->value->setup() == blockSetup()))
      blockOf_[variable] = block;
    else if (block->variables[0] == variable)
      install(block->variables, adopted(*block->value), block->maySplit);
  }
}

Block &Cartesian::merged(VariableSpan variables) {
  const auto sharesBlock = [&](Dim variable) {
    return blockOf_[variable] == blockOf_[variables[0]];
  };
  emptiness_ = Emptiness::Unknown;
  if (const BlockPtr &first = blockOf_[variables[0]];
      first && first->value && std::ranges::all_of(variables, sharesBlock) && isUnshared(first))
    return *first;
  const auto block = std::make_shared<Block>();
  block->variables = withRelated(variables);
  block->value = gathered(block->variables);
  block->maySplit.store(std::ranges::any_of(variables,
                                            [&](Dim variable) {
                                              return blockOf_[variable] &&
                                                     blockOf_[variable]->maySplit;
                                            }),
                        std::memory_order_relaxed);
  for (const Dim variable : block->variables)
    blockOf_[variable] = block;
  return *block;
}

bool Cartesian::isWorthSplitting(Dim variable, bool wanted) const {
  const Block *block = blockOf_[variable].get();
  if (block == nullptr || !block->maySplit.load(std::memory_order_relaxed))
    return false;
  // The results of a blockwise join depend on the blocks, so those must be the finest.
  if (options().blockwise && wanted)
    return true;
  return (wanted || block->variables.size() > smallBlock) && block->value->hasConstraintsAtHand();
}

void Cartesian::splitBlocks(VariableSpan variables, bool wanted) {
  for (const Dim variable : variables)
    if (isWorthSplitting(variable, wanted))
      split(BlockPtr(blockOf_[variable]));
}

void Cartesian::split(const BlockPtr &block) {
  const Domain &value = *block->value;
  const std::vector<std::vector<Dim>> parts = value.independentBlocks();
  if (parts.size() == 1)
    return block->maySplit.store(false, std::memory_order_relaxed);
  if (value.isEmpty())
    return setEmpty();
  // Projecting a polyhedron would convert it once for each part.
  const std::vector<Constraint> all =
      isPolyhedral() ? value.constraints() : std::vector<Constraint>();
  const auto projection = [&](const std::vector<Dim> &part) {
    if (!isPolyhedral())
      return value.project(part);
    std::vector<Constraint> own;
    for (const Constraint &constraint : all)
      if (positionIn(part, constraint.expr().terms().front().variable) != noDim)
        own.emplace_back(localised(constraint.expr(), part), constraint.kind());
    DomainPtr piece = makeUniverse(blockSetup(), part.size());
    piece->restore(own);
    return piece;
  };
  atomically([&](Cartesian &result) {
    for (const std::vector<Dim> &part : parts) {
      Variables variables;
      for (const Dim position : part)
        variables.push(block->variables[position]);
      result.install(variables, projection(part), false);
    }
  });
}

void Cartesian::remap(std::span<const Dim> target, Dim newDimension) {
  Cartesian result(setup(), newDimension);
  result.emptiness_ = emptiness_;
  forEachBlock([&](const Block &block) {
    Variables images, places;
    for (const Dim variable : block.variables)
      if (target[variable] != noDim)
        images.push(target[variable]);
    if (result.emptiness_ == Emptiness::Empty)
      return;
    if (images.empty()) {
      if (block.value && block.value->isEmpty())
        result.setEmpty();
      return;
    }
    if (!block.value)
      return result.setRange(images[0], block.range);
    if (std::ranges::all_of(block.variables, [&](Dim each) { return target[each] == each; })) {
      for (const Dim variable : images)
        result.blockOf_[variable] = blockOf_[variable];
      return;
    }
    std::ranges::sort(images);
    for (const Dim variable : block.variables)
      places.push(positionIn(images, target[variable]));
    DomainPtr value = block.value->clone();
    if (images.size() < places.size() || !std::ranges::is_sorted(places))
      value->remap(places, images.size());
    result.install(images, std::move(value), block.maySplit || images.size() < places.size());
  });
  *this = std::move(result);
}

void Cartesian::addDimensions(Dim count) {
  blockOf_.resize(dimension_ + count);
  dimension_ += count;
}

void Cartesian::concatenate(const Domain &value) {
  Cartesian tail = of(value);
  Variables places(tail.dimension_);
  std::iota(places.begin(), places.end(), dimension_);
  tail.remap(places, dimension_ + tail.dimension_);
  atomically([&](Cartesian &result) {
    result.addDimensions(places.size());
    if (emptiness_ == Emptiness::Empty || tail.emptiness_ == Emptiness::Empty)
      return result.setEmpty();
    result.emptiness_ = Emptiness::Unknown;
    result.adopt(tail, places);
  });
}

void Cartesian::dump(DumpWriter &out) const { whole()->dump(out); }

void Cartesian::load(DumpReader &in) {
  DomainPtr value = makeUniverse(blockSetup(), dimension_);
  value->load(in);
  install(allVariables(), std::move(value), true);
}

std::size_t Cartesian::memorySize() const {
  std::size_t bytes = sizeof(Cartesian) + blockOf_.capacity() * sizeof(BlockPtr);
  forEachBlock([&](const Block &block) {
    bytes += sizeof(Block) + block.variables.heapSize();
    if (block.value)
      bytes += block.value->memorySize();
  });
  return bytes;
}

bool Cartesian::checkInvariant() const {
  bool valid = blockOf_.size() == dimension_;
  for (Dim variable = 0; variable < dimension_ && valid; ++variable)
    if (const BlockPtr &block = blockOf_[variable])
      valid = emptiness_ != Emptiness::Empty && positionIn(block->variables, variable) != noDim &&
              blockOf_[block->variables[0]] == block;
  forEachBlock([&](const Block &block) {
    valid = valid && std::ranges::all_of(block.variables, [&](Dim variable) {
              return blockOf_[variable].get() == &block;
            });
    if (block.value)
      valid = valid && block.value->dimension() == block.variables.size() &&
              block.value->checkInvariant();
    else
      valid = valid && isPolyhedral() && !block.range.isEmpty() && !block.range.isAll() &&
              (!overIntegers() || block.range == block.range.integerHull());
  });
  return valid;
}

} // namespace cartesian

SetupPtr makeFactoredSetup(const DomainKind &kind, const DomainOptions &options) {
  DomainSetup setup = {kind, options};
  if (hasTrait(kind, Trait::Polyhedra) ||
      (options.blockwise && !makeUniverse(makeSetup(kind, options), 0)->isDisjunctive())) {
    setup.blocks = makeSetup(kind, options);
    setup.makeFactored = cartesian::makeCartesian;
  } else {
    for (const DomainKind &operand : kind.operands())
      setup.operands.push_back(makeFactoredSetup(operand, options));
  }
  return std::make_shared<DomainSetup>(std::move(setup));
}

} // namespace numan
