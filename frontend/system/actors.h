// The code that runs beside the rest: threads, signal handlers and interrupt handlers, and what
// each of them writes and frees.
#pragma once

#include "system/points_to.h"

#include <functional>

namespace numan::frontend::system {

/// Bytes from `begin` up to `end`.
struct Extent {
  std::uint64_t begin = 0, end = UINT64_MAX;

  bool overlaps(const Extent &other) const { return begin < other.end && other.begin < end; }
  friend bool operator==(const Extent &, const Extent &) = default;
};

/// The extent counts from where the pointer points, so it says nothing of one that has moved.
struct Access {
  Pointees targets;
  Extent extent;
};

struct Write {
  Extent extent;
  ExprId value = none; ///< Of a scalar store.
  FunctionId function = none;
  /// Whether a handler can go on from it to its return, so that the interrupted code sees it.
  bool mayReturn = true;
  bool isScalar = false;
};

class Actors {
public:
  Actors(const ir::Program &program, const PointsTo &pointers);

  Access accessAt(ExprId address, std::uint64_t size) const;
  std::vector<const Write *> writesTo(Cell cell, const Extent &extent) const;
  /// Those that may happen between two statements of the function.
  std::vector<const Write *> writesSeenBy(FunctionId function, const Access &read) const;
  bool mayBeFreedBeside(FunctionId function, Cell cell) const;
  /// Whether the engine runs it from any state of memory.
  bool startsAnywhere(FunctionId function) const { return roles_[function].isBeside(); }

private:
  struct Role {
    bool isMain = false, isInThread = false;
    /// The handlers that run it, and those that may then return. One that can interrupt itself
    /// counts twice.
    std::set<std::uint32_t> handlers, returningHandlers;

    bool isBeside() const { return isInThread || !handlers.empty(); }
    friend auto operator<=>(const Role &, const Role &) = default;
  };
  /// By cell; the last is for pointers to anything.
  using Writes = std::vector<std::vector<Write>>;

  void findRoles();
  /// Calls mark(function) on what the root may run, until that says that it is not new.
  void spread(FunctionId root, bool onlyReturning, const std::function<bool(Role &)> &mark);
  /// By block: whether the function can return from there.
  const std::vector<bool> &returningBlocks(FunctionId function);
  void noteWrites(FunctionId function);
  void noteCall(const ir::Call &call, const Write &write);
  void note(Writes &writes, const Access &access, Write write);
  bool isSeen(const Write &write, FunctionId reader, bool isGlobal) const;

  const ir::Program &program_;
  const PointsTo &pointers_;
  const std::vector<bool> isShared_;
  std::vector<Role> roles_;
  std::vector<std::vector<bool>> returningBlocks_;
  bool hasThreads_ = false;
  Writes writes_, frees_;
  /// By role of the reader: one write that it may see through a pointer to anything, if there is
  /// any. It is a scalar only if all are.
  mutable std::map<Role, std::vector<const Write *>> seenAnywhere_;
};

} // namespace numan::frontend::system
