// The names that one pass gives to pieces of memory (regions) and to the numbers that relations
// speak of (dimensions). Names are only ever added, and mean the same in every state.
#pragma once

#include "memory/patch.h"
#include "numan/linear_expr.h"

#include <deque>
#include <map>
#include <optional>
#include <unordered_map>

namespace numan::fixpoint {

struct RegionInfo {
  enum Kind : std::uint8_t {
    Declared,  ///< The object `id`.
    Code,      ///< The function `id`.
    Dead,      ///< What a dangling pointer points to.
    Forgotten, ///< No memory: a number made from it may be the address of whatever has escaped.
    Heap,      ///< Allocated by the call at site `id`, if that is known.
    Input,     ///< Reached through a parameter of the entry function; it may overlap others.
    System,    ///< Provided by the C library or the operating system, such as argv.
  };
  Kind kind = Declared;
  std::uint32_t id = ir::none;
  /// The region that stands for this one's earlier instances (Balakrishnan and Reps, SAS 2006).
  RegionId older = ir::none;
  RegionId recent = ir::none; ///< The region whose `older` this is.
  std::vector<Dim> dims;
  Targets holders;                    ///< The regions that its address was ever stored in.
  std::optional<LinearExpr> sizeForm; ///< How its size was last computed.
};

struct DimInfo {
  enum Kind : std::uint8_t {
    Variable,   ///< A program variable's value, or its offset if it is a pointer.
    Temporary,  ///< Lives within one statement.
    Cell,       ///< What the scalar of `type` at `offset` holds, as for a Variable.
    Size,       ///< In bytes.
    Terminator, ///< Where the first zero byte from `offset` on is; see Terminator in state.h.
    Filled,     ///< Every byte before this one has been written.
    Elements,   ///< A number that semantics/bounded_elements.h keeps, by `offset`.
    Identity,   ///< A number that tells its object from all others.
    Ghost,      ///< Any other number that outlives a statement.
  };
  Kind kind = Ghost;
  RegionId region = ir::none;
  Offset offset = 0;
  ir::Type type;
};

/// A dimension that holds a pointer's offset has two companions: the offset at which the pointer's
/// bounds end, and the identity of its object. Where the pointer is null they are arbitrary.
inline constexpr Dim companionDistance = Dim(1) << 29;
inline Dim endDimOf(Dim pointer) { return pointer + companionDistance; }
inline Dim objectDimOf(Dim pointer) { return pointer + 2 * companionDistance; }
inline Dim ownerOf(Dim dim) { return dim % companionDistance; }

class Names {
public:
  static constexpr Dim maxTemporaries = 32;

  explicit Names(const ir::Program &program);

  /// A declared object's region has the object's id.
  RegionId code(ir::FunctionId function) const { return firstCode_ + function; }
  RegionId dead() const { return dead_; }
  RegionId forgotten() const { return dead_ + 1; }
  RegionInfo::Kind kindOf(RegionId id) const {
    return id < firstCode_ ? RegionInfo::Declared
           : id < dead_    ? RegionInfo::Code
                           : added_[id - dead_].kind;
  }
  ir::FunctionId functionOf(RegionId code) const { return code - firstCode_; }
  RegionInfo &region(RegionId id);
  /// The same region for the same key.
  RegionId intern(RegionInfo::Kind kind, std::uint32_t id, std::uint64_t key);
  RegionId older(RegionId recent);

  /// A variable's dimension is its id.
  Dim temporary(Dim index) const { return firstTemporary_ + index; }
  bool isVariable(Dim dim) const { return dim < firstTemporary_; }
  DimInfo dim(Dim dim) const;
  /// The dimension of something in a region; noDim if the region has too many of the kind.
  Dim intern(const DimInfo &info);
  Dim find(const DimInfo &info);
  /// The same Ghost for the same key.
  Dim ghost(std::uint64_t key);
  Dim newGhost();

private:
  RegionId firstCode_, dead_;
  Dim firstTemporary_;
  std::vector<RegionInfo *> declared_; ///< Made on demand, in `storage_`.
  std::deque<RegionInfo> storage_, added_;
  std::map<std::tuple<RegionInfo::Kind, std::uint32_t, std::uint64_t>, RegionId> regionsByKey_;
  std::vector<DimInfo> dims_;
  std::unordered_map<std::uint64_t, Dim> ghosts_;
};

} // namespace numan::fixpoint
