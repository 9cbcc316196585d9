// The values that an entry function's caller chooses. They are the variables of a contract, and are
// numbered alike in every pass.
#pragma once

#include "flow/layout.h"
#include "numan/constraint.h"

namespace numan::fixpoint {

/// A disjunction, or a conjunction, of tight inequalities. Sorted.
using Clause = std::vector<Constraint>;
using Conjunction = std::vector<Constraint>;
/// A conjunction of clauses.
using Formula = std::vector<Clause>;

struct Unknown {
  Parameter::Kind kind;
  /// One of the layout's numbers or objects; of a product, an unknown, as `factor` is.
  std::uint32_t id;
  std::string name;
  Range range;
  std::uint32_t factor = ir::none;
  /// Of room: its bytes are `header + stride * unknown`.
  Offset header = 0, stride = 1;

  /// Whether more of it never harms.
  bool isRoom() const { return kind >= Parameter::Length; }
};

class Unknowns {
public:
  Unknowns(const InputLayout &layout, Wide maxObjectSize);

  std::size_t size() const { return all_.size(); }
  const Unknown &operator[](Dim index) const { return all_[index]; }

  /// The length of one of the layout's objects, if it has a name.
  std::optional<Dim> lengthOf(std::uint32_t object) const;
  /// That an object with a name has one element, or all of a struct but its flexible member.
  Constraint wholeElement(std::uint32_t object) const {
    return Variable(*lengthOf(object)) >= (layout.objects[object].header ? 0 : 1);
  }
  /// Whether the unknown is of the object, or is reached through it.
  bool liesBehind(Dim index, std::uint32_t object) const;
  /// If the unknown is the length of an end pointer: that of the cursor.
  std::optional<Dim> anchorOf(Dim index) const;

  /// If the inequality holds a number against a length: the limit that no object's size can pass,
  /// where the number's type does not keep to that already.
  std::optional<Constraint> limitOfCount(const Constraint &premise) const;

  Range rangeOf(const LinearExpr &form) const;
  bool mentionsLength(const Constraint &constraint) const;
  /// Whether the clause holds once the objects are long enough.
  bool asksForRoom(const Clause &clause) const;

  Requirement requirementOf(Formula formula) const;

  const InputLayout &layout;

private:
  std::shared_ptr<const std::vector<Parameter>> parameters_;
  std::vector<Unknown> all_;
};

} // namespace numan::fixpoint
