// What each pointer may point to anywhere in the program, without regard to order, context or
// field (Andersen, Program Analysis and Specialization for the C Programming Language, 1994).
#pragma once

#include "system/system.h"

#include <set>

namespace numan::frontend::system {

/// An object, a function, or all that one call of a function without a body makes.
using Cell = std::uint32_t;

struct Pointees {
  /// By cell: whether the pointer may have left its start.
  std::map<Cell, bool> cells;
  /// It may point into any cell that has escaped. A large set is replaced by this.
  bool isAnything = false;

  /// Says whether it grew.
  bool add(const Pointees &other);
};

/// Whether it is a function of the library that takes a signal handler or starts a thread.
bool startsActor(const ir::Function &function);

class PointsTo {
public:
  /// Who a call runs, and how.
  struct Callees {
    std::set<FunctionId> called, calledBack, handlers, threads;
    std::vector<FunctionId> bodiless; ///< None stands for an unknown one.
  };
  /// How a function without a body uses one argument.
  struct Use {
    bool reads = true, writes = true;
    bool isDeep = false; ///< Likewise all that stored pointers lead to.
  };

  explicit PointsTo(const ir::Program &program);

  Pointees of(ExprId id) const;
  Pointees reachableFrom(Pointees roots) const;
  Callees calleesOf(const ir::Call &call) const;
  Use useOf(const ir::Call &call, FunctionId callee, std::size_t argument) const;
  /// What a function of the library writes though no argument points to it.
  Pointees writtenUnnamed(std::string_view name) const;

  std::size_t cellCount() const { return contents_.size(); }
  bool isObject(Cell cell) const { return cell < program_.objects.size(); }
  Cell cellOfCall(const ir::Call &call) const { return firstCall_ + call.site; }
  bool hasEscaped(Cell cell) const { return hasEscaped_[cell]; }
  /// By cell: whether code that runs beside its owner can get at it.
  std::vector<bool> sharedCells() const;

private:
  Pointees contentsOf(const Pointees &pointers) const;
  std::set<FunctionId> functionsIn(const Pointees &pointers, std::size_t mostParameters) const;
  bool isOfTheLibrary(FunctionId id) const;
  void start();
  void escape(ExprId id);
  void flow(Pointees &to, const Pointees &from);
  void store(const Pointees &places, const Pointees &value);
  void visit(const ir::Statement &statement);
  void visitCall(const ir::Call &call);
  void visitBodiless(const ir::Call &call, FunctionId callee);
  void enter(FunctionId function, const Pointees &given);

  const ir::Program &program_;
  const Cell firstFunction_, library_, firstCall_;
  std::vector<Pointees> variables_, contents_;
  Pointees anywhere_; ///< What is stored through a pointer to anything.
  Pointees handedToThreads_, tokens_, dates_;
  std::vector<bool> hasEscaped_;
  std::vector<FunctionId> addressTaken_;
  bool grew_ = true;
};

} // namespace numan::frontend::system
