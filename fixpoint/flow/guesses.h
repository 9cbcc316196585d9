// What may hold of every object of a record type, guessed from how the code uses its members. A
// pass keeps the guesses that it can prove (Flanagan and Leino, Houdini, FME 2001).
#pragma once

#include "flow/member_places.h"
#include "numan/fixpoint/results.h"

#include <set>
#include <unordered_map>

namespace numan::fixpoint {

using GuessId = std::uint32_t;

struct Guess {
  /// `p` and `q` are pointers, and `m` and `n` integers, in the order of `members`. A guess that is
  /// guarded says nothing of an object whose pointers are null or garbage.
  enum Kind : std::uint8_t {
    Count,    ///< p, n: `multiple * n <= len(p)`; p, m, n: `m * n <= len(p)`. Guarded.
    Flexible, ///< n: `n` elements of the array at `header` lie in the object.
    Order,    ///< m, n: `m <= n`.
    Bounded,  ///< n: it lies in `range`; p, n: likewise, guarded.
    Fits,     ///< p, n: an object could have `n` elements.
    Cursor,   ///< p, q: they are in one object, and `q` is from `p` to its end. Guarded.
    Tag,      ///< p, n: if `n` lies in `range`, then `p` is not garbage.
    Filled,   ///< p, n: the `parts` of the first `n` elements have been written.
    Below,    ///< p, n, m: the first `n` elements lie in `range`, and are less than `m`.
  };
  struct Scalar {
    Offset offset = 0; ///< In the record.
    ir::Type type;
    std::string name;
    ir::ObjectId global = ir::none; ///< If set, it is that object, and `offset` only names it.
  };

  Kind kind = Count;
  ir::CTypeId record = ir::none; ///< Or `allGlobals`.
  std::vector<Scalar> members;
  bool isStrict = false; ///< Its `<=` is `<`.
  /// Whether the code uses its members side by side. If not, it is as likely to hold by chance.
  bool isTelling = true;
  Offset elementSize = 1, multiple = 1, header = 0;
  Range range;
  std::string array;        ///< The name of the flexible one.
  std::vector<Slots> parts; ///< The scalars of an element.
  // Of a guess on the values of elements:
  ir::Type element;
  bool grows = false; ///< Its array may start as null, with no elements. If not, it is guarded.
  bool leaks = false; ///< A function returns the array, or may read its address by another type.
  std::set<ir::FunctionId> givers; ///< Those that assign the member.

  bool isOfGlobals() const { return record == allGlobals; }
  bool hasPointer() const { return members.front().type.kind == ir::Type::Pointer; }
  bool isGuarded() const {
    return hasPointer() && kind != Fits && kind != Tag && kind != Filled && !grows;
  }
  /// Its members lie from this offset on, and before that one.
  Offset begin() const;
  Offset end() const;
};

class Guesses {
public:
  explicit Guesses(const ir::Program &program, bool withGlobals = false);

  /// The guesses that bear on an access to one member.
  struct Bearing {
    Offset offset = 0; ///< Of the member.
    /// Those on it and on the members that they name. A read of an integer gets no pointers.
    std::vector<GuessId> onRead, onWrite;
  };
  /// Null if there are none, or the address is not known to be that of a member.
  const Bearing *bearingOn(ir::ExprId address) const;
  /// The guesses in the user's terms, without those that others imply.
  std::vector<TypeInvariant> describe(const std::vector<GuessId> &proved) const;

  std::vector<Guess> all; ///< Those of one record lie together.

private:
  void guess(const ir::Program &program, bool isOfGlobals);

  std::vector<Bearing> bearings_;
  std::unordered_map<ir::ExprId, std::uint32_t> bearingAt_;
};

} // namespace numan::fixpoint
