#include "semantics/written_elements.h"

#include "semantics/memory.h"
#include "semantics/memos.h"
#include "semantics/pointer_bounds.h"
#include "state/claims.h"

namespace numan::fixpoint {
namespace {

GuessId idOf(const Step &step, const Guess &guess) {
  return static_cast<GuessId>(&guess - step.pass.claims->guesses.all.data());
}

/// The count of an object of the state's own, until a pointer to it is remembered.
DimInfo countOfRegion(const Step &step, RegionId id, const Guess &guess) {
  return {DimInfo::Filled, id, Offset(idOf(step, guess)) + 1};
}

std::vector<const Spelling *> rememberedCounts(const Step &step) {
  std::vector<const Spelling *> counts;
  if (step.pass.claims && step.relates())
    step.state.memos.forEach([&](std::uint64_t, const Memo &memo) {
      if (memo.load->counts && memo.load->counts->kind == Guess::Filled)
        counts.push_back(memo.load);
    });
  return counts;
}

Operand numberOf(const Spelling *count) { return {Value(), Variable(count->dim)}; }

/// How far the place is from the array, if the two are in one object.
std::optional<Operand> distanceFrom(Step &step, const Operand &array, const Operand &place) {
  if (array.value.kind != Value::Address || !place.value.isAddress() ||
      !array.value.targets.intersects(place.value.targets))
    return std::nullopt;
  const auto left = objectOf(step, array), right = objectOf(step, place);
  if (!left || !right || !step.state.relations->entails(*left == *right))
    return std::nullopt;
  return subtract(step, place.number(), array.number());
}

} // namespace

Operand writtenElements(Step &step, const Spelling *pointer, const Guess &guess) {
  const Spelling *count = step.pass.spellings.writtenElements(pointer, guess, idOf(step, guess));
  const auto array = recall(step, pointer);
  if (!array || !step.relates())
    return Operand::constant(0);
  if (step.state.memos.find(count->number))
    return numberOf(count);
  Operand known = Operand::constant(0);
  if (const Region *own = array->range().is(0) ? onlyRegion(step, array->value) : nullptr) {
    const RegionId id = array->value.targets.front();
    const Dim dim = step.pass.names.find(countOfRegion(step, id, guess));
    if (dim != noDim && step.state.relations->mentions(Variable(dim)))
      known = {Value(), Variable(dim)};
    if (!own->contents.hasUninitialized()) {
      known = fresh(step, {});
      const Operand bytes = scale(known, guess.elementSize), size = endOf(step, *array);
      assumeAtMost(step, bytes, size);
      assumeAtMost(step, size, plus(bytes, guess.elementSize - 1));
    }
  }
  setWrittenElements(step, pointer, guess, known);
  return numberOf(count);
}

void setWrittenElements(Step &step, const Spelling *pointer, const Guess &guess,
                        const Operand &count) {
  const Spelling *spelling = step.pass.spellings.writtenElements(pointer, guess, idOf(step, guess));
  if (!step.relates() || !isRemembered(step.state, pointer))
    return;
  assignDim(step, spelling->dim, count);
  step.state.memos[spelling->number] = {spelling, Value(), {}, Range::constant(0)};
}

void noteWrittenBytes(Step &step, const Operand &place, Offset length) {
  for (const Spelling *count : rememberedCounts(step)) {
    const Guess &guess = *count->counts;
    const auto array = step.relates() ? recall(step, count->base) : std::nullopt;
    const auto distance =
        array && array->value.isAddress() ? distanceFrom(step, *array, place) : std::nullopt;
    if (!distance)
      continue;
    Operand inNext = subtract(step, *distance, scale(numberOf(count), guess.elementSize));
    tighten(step, inNext);
    if (!inNext.range().isConstant() || step.isOver())
      continue;
    std::uint16_t &written = step.state.memos[count->number].writtenParts;
    for (std::size_t part = 0; part < guess.parts.size(); ++part)
      if (inNext.range().lo() <= guess.parts[part].first &&
          guess.parts[part].end() <= inNext.range().lo() + length)
        written |= 1U << part;
    if (written == (1U << guess.parts.size()) - 1)
      setWrittenElements(step, count->base, guess, plus(numberOf(count), 1));
  }
}

bool isInWrittenElements(Step &step, const Operand &place, const Operand &length,
                         const Range &offsets, Offset size) {
  return std::ranges::any_of(rememberedCounts(step), [&](const Spelling *count) {
    const Guess &guess = *count->counts;
    const auto array = step.relates() ? recall(step, count->base) : std::nullopt;
    const auto distance = array ? distanceFrom(step, *array, place) : std::nullopt;
    if (!distance)
      return false;
    const auto isRead = [&](const Slots &part) {
      return part.size == size &&
             Range().congruent(guess.elementSize, part.first).contains(distance->range() + offsets);
    };
    return std::ranges::any_of(guess.parts, isRead) &&
           provesAtMost(step, Operand::constant(0), *distance) &&
           provesAtMost(step, add(step, *distance, length),
                        scale(numberOf(count), guess.elementSize));
  });
}

CarriedElements carriedElements(Step &step, ir::ExprId pointer, const Operand &size) {
  CarriedElements carried;
  for (const Spelling *count : rememberedCounts(step))
    if (pointer != ir::none && count->base == step.pass.spellings.of(pointer) &&
        provesAtMost(step, scale(numberOf(count), count->counts->elementSize), size))
      carried.emplace_back(count->counts, preserved(step, numberOf(count)));
  return carried;
}

void giveElements(Step &step, const Value &address, const CarriedElements &counts) {
  for (const auto &[guess, count] : counts)
    if (onlyRegion(step, address))
      assignDim(step, step.pass.names.intern(countOfRegion(step, address.targets.front(), *guess)),
                count);
}

} // namespace numan::fixpoint
