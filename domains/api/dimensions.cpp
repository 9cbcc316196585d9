// The operations of NumericSet that change its dimensions.
#include "api/checks.h"
#include "core/derived.h"

#include <algorithm>
#include <numeric>

namespace numan {
namespace {

std::vector<Dim> identity(Dim dimension) {
  std::vector<Dim> map(dimension);
  std::iota(map.begin(), map.end(), 0);
  return map;
}

DomainPtr expanded(const Domain &value, Variable variable, Dim count) {
  DomainPtr result = value.clone();
  result->addDimensions(count);
  std::vector<Dim> target = identity(value.dimension());
  for (Dim place = value.dimension(); place < result->dimension(); ++place) {
    const DomainPtr copy = value.clone();
    target[variable.index()] = place;
    copy->remap(target, result->dimension());
    result->meet(*copy);
  }
  return result;
}

} // namespace

void NumericSet::addDimensions(Dim count) {
  checkRoom(dimension(), count);
  update(value_, [&](Domain &value) { value.addDimensions(count); });
}

void NumericSet::addDimensionsAtZero(Dim count) {
  checkRoom(dimension(), count);
  update(value_, [&](Domain &value) {
    value.addDimensions(count);
    for (Dim variable = value.dimension() - count; variable < value.dimension(); ++variable)
      value.assign(variable, 0, 1);
  });
}

void NumericSet::removeDimensions(const std::vector<Variable> &variables) {
  const std::vector<Dim> removed = checkedVariables(*value_, variables);
  update(value_, [&](Domain &value) { value.removeDimensions(removed); });
}

void NumericSet::removeHigherDimensions(Dim newDimension) {
  if (newDimension > 0)
    checkVariable(*value_, newDimension - 1);
  value_ = value_->project(identity(newDimension));
}

void NumericSet::mapDimensions(const std::vector<Dim> &target) {
  if (target.size() != dimension())
    throw DimensionMismatch("a map of " + std::to_string(target.size()) +
                            " dimensions, on a set of dimension " + std::to_string(dimension()));
  std::vector<Dim> images = target;
  std::erase(images, noDim);
  std::sort(images.begin(), images.end());
  if (images != identity(images.size()))
    throw InvalidArgument("the images of a map of dimensions must be 0 to m - 1, each once");
  update(value_, [&](Domain &value) { value.remap(target, images.size()); });
}

void NumericSet::expandDimension(Variable variable, Dim count) {
  checkVariable(*value_, variable.index());
  checkRoom(dimension(), count);
  value_ = expanded(*value_, variable, count);
}

void NumericSet::expandDimensionByDisjunct(Variable variable, Dim count) {
  checkVariable(*value_, variable.index());
  checkRoom(dimension(), count);
  DomainPtr result = makeEmpty(value_->setup(), dimension() + count);
  forEachDisjunct(*value_, [&](const Domain &disjunct) {
    result->join(*convert(*expanded(disjunct, variable, count), value_->setup()));
  });
  value_ = std::move(result);
}

void NumericSet::foldDimensions(const std::vector<Variable> &variables, Variable destination) {
  checkVariable(*value_, destination.index());
  const std::vector<Dim> folded = checkedVariables(*value_, variables);
  if (std::binary_search(folded.begin(), folded.end(), destination.index()))
    throw InvalidArgument("a dimension cannot be folded into itself");
  std::vector<Dim> kept = identity(dimension());
  std::erase_if(kept, [&](Dim d) { return std::binary_search(folded.begin(), folded.end(), d); });
  DomainPtr result = value_->project(kept);
  Dim &place = *std::find(kept.begin(), kept.end(), destination.index());
  for (const Dim variable : folded) {
    place = variable;
    result->join(*value_->project(kept));
  }
  value_ = std::move(result);
}

void NumericSet::concatenate(const NumericSet &other) {
  const Domain &tail = *other.value_;
  checkSameDomain(*value_, tail);
  checkRoom(dimension(), tail.dimension());
  updateWith(value_, tail, [&](Domain &value) { value.concatenate(tail); });
}

} // namespace numan
