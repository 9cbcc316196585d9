// Arrays whose first elements are all below some number. For each guess of that kind, two
// dimensions say how many bytes of the array those are, and what they are below unless they are
// zeros that allowsZero() excuses. A state covers an execution if some pair of numbers that it
// allows is true of the array, so to forget them is sound.
//
// They belong to a new heap object or a caller's buffer. In a modular pass they move to the memo of
// the first member that is given the object's address, and later ones get none. So no two instances
// that are in order share an array, and a write to an element bears on one instance only. A write
// that cannot tell which refutes the guess.
#pragma once

#include "flow/guesses.h"
#include "semantics/step.h"

namespace numan::fixpoint {

struct ElementBounds {
  Operand bytes, limit;

  /// What the guess says of an instance with these two numbers.
  static ElementBounds of(const Guess &guess, const Operand &count, const Operand &limit) {
    return {scale(count, guess.elementSize), limit.number()};
  }
};

/// What is known of one array for one guess. It is that of a region, or behind a remembered load.
struct BoundedArray {
  GuessId guess = 0;
  RegionId region = ir::none;
  const Spelling *pointer = nullptr;
};
std::optional<ElementBounds> boundsOf(Step &step, const BoundedArray &array);
void setBounds(Step &step, const BoundedArray &array, const ElementBounds &bounds);
/// Accounts for any change to the region's contents.
void forgetElementBounds(Step &step, RegionId id);
/// Likewise in a modular pass, for one that the instances which own the region do not know of.
void loseElements(Step &step, RegionId id);

/// The object has just been allocated, by the call at the site.
void beginElements(Step &step, const Value &address, ir::SiteId site);
/// The member at the address has just been given the pointer, and is remembered.
void handOverElements(Step &step, ir::ExprId address, const Spelling *member, const Value &pointer);
/// Adds what is known of an integer that was read from the place.
void boundElement(Step &step, const Operand &place, const ir::Type &type, Operand &loaded);

using CarriedBounds = std::vector<std::pair<BoundedArray, ElementBounds>>;
/// What an object of `size` bytes takes over from the pointer's, as by realloc.
CarriedBounds carriedBounds(Step &step, const Operand &pointer, ir::ExprId expression,
                            const Operand &size);
void giveBounds(Step &step, const Value &address, const CarriedBounds &carried);

/// Every write makes one beforehand, and finishes it afterwards.
class ElementWrite {
public:
  /// `value` is that of a scalar of `length` bytes, or of each byte if it `fills`. Null if unknown.
  ElementWrite(Step &step, const Operand &place, const Operand &length, const Operand *value,
               bool fills = false);
  void finish();

private:
  Step &step_;
  CarriedBounds after_;
};

} // namespace numan::fixpoint
