// What is known of a program without running it. Computed once, and shared by every pass and
// thread.
#pragma once

#include "flow/definitions.h"
#include "flow/fields.h"
#include "flow/library_model.h"
#include "flow/liveness.h"
#include "flow/tables.h"

#include <optional>

namespace numan::fixpoint {

struct FunctionIndex {
  std::optional<LoopNest> nest; ///< Of a function with a body.
  std::optional<Liveness> liveness;
  const LibraryModel *model = nullptr; ///< Of a function without one.
  std::vector<ir::ObjectId> globals;   ///< Those that its own code names, or its model changes.
  std::vector<ir::ObjectId> frame;     ///< Its Stack and Alloca objects.
  std::vector<ir::FunctionId> named;   ///< The functions that it calls or takes the address of.
  std::vector<ir::VarId> variables;
  std::vector<Field> fields;
  std::uint32_t size = 0; ///< Its statements and blocks.
  bool callsIndirectly = false;
  bool handsOverUnknownCallback = false; ///< To a model, such as that of qsort.
  bool hasLoops = false;
  bool isLeaf = false; ///< It calls no function that has a body.
  /// It hands on a new object whose size its caller gives, so each call deserves its own.
  bool isAllocator = false;
  bool mayReturnTwice = false;      ///< It calls setjmp, or the like.
  bool mayHoldArgumentList = false; ///< It is variadic, or is called by one that is.
  bool isAddressTaken = false;
  /// Whether its address is used for more than an argument of a function with a model.
  bool mayBeStored = false;
  /// Whether the loader or a library may call it, so that nothing checks its stated contract.
  bool mayRunUnchecked = false;
};

/// The code and the globals that a function may reach without being handed a pointer.
struct Reach {
  std::vector<ir::FunctionId> functions;
  std::vector<ir::ObjectId> globals;
};

class ProgramIndex {
public:
  ProgramIndex(const ir::Program &program, ModelFinder findModel);

  /// `throughInitializers` also follows the addresses that the globals start with.
  Reach reach(const std::vector<ir::FunctionId> &roots, bool throughInitializers) const;

  /// Whether the global changes, and only by code that names it.
  bool isPrivateVariable(ir::ObjectId id) const {
    const ir::Object &object = program.objects[id];
    return object.kind == ir::Object::Global && !object.isConstant && !object.isExported &&
           !escapes[id] && isStoredTo[id];
  }

  const ir::Program &program;
  std::vector<FunctionIndex> functions;
  std::vector<ir::FunctionId> addressTaken;
  std::vector<ir::ObjectId> externals; ///< The globals that are defined elsewhere.
  /// By object: whether its address is used for more than an access to it.
  std::vector<bool> escapes;
  /// By object: whether some code stores to it by name.
  std::vector<bool> isStoredTo;
  /// Whether it uses a function or a global that neither it nor the system defines.
  bool callsOutside = false;
  /// Whether it can come by the address of code that it does not name.
  bool mayGetOutsideCode = false;
  bool mayJump = false; ///< Whether some function calls setjmp, or the like.
  /// Whether a function that is not variadic uses va_arg.
  bool readsPassedList = false;
  Definitions definitions;
  TableBounds tableBounds;

private:
  void indexFunction(ir::FunctionId id);
  void noteUse(ir::ExprId id, FunctionIndex *user, bool isAccessed);
  void noteCall(const ir::Call &call, FunctionIndex &user, std::vector<ir::VarId> &sizes);
};

} // namespace numan::fixpoint
