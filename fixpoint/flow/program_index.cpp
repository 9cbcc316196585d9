#include "flow/program_index.h"

#include "flow/allocators.h"
#include "flow/walk.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace numan::fixpoint {
namespace {

void makeSet(std::vector<std::uint32_t> &ids) {
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

bool isGlobal(const ir::Object &object) {
  return object.kind == ir::Object::Global || object.kind == ir::Object::External;
}

/// Whether a library may hand the program some code, or the program may make an address up.
bool hasSourceOfCode(const ProgramIndex &index) {
  constexpr ir::Int128 nullPageEnd = 4096;
  const ir::Program &program = index.program;
  const auto mapsCode = [](const ir::Function &function) {
    return function.name.starts_with("mmap") || function.name == "mprotect";
  };
  const auto isUnknown = [&](ir::FunctionId id) {
    const ir::Function &function = program.functions[id];
    return function.blocks.empty() && !index.functions[id].model && !function.returnsTwice &&
           !function.neverReturns;
  };
  if (std::ranges::any_of(program.functions, mapsCode) ||
      std::ranges::any_of(index.addressTaken, isUnknown) ||
      std::ranges::any_of(index.functions, [&](const FunctionIndex &function) {
        return std::ranges::any_of(function.named, isUnknown);
      }))
    return true;
  const auto mayBeCode = [&](ir::ObjectId id) {
    const ir::CTypeId type = program.objects[id].cType;
    if (program.objects[id].name.empty())
      return false;
    return type == ir::none || program.cTypes[type].kind == ir::CType::Record ||
           (program.cTypes[type].kind == ir::CType::Pointer &&
            program.cTypes[type].element == ir::none);
  };
  return std::ranges::any_of(index.externals, mayBeCode) ||
         std::ranges::any_of(program.exprs, [&](const ir::Expr &expr) {
           return (expr.op == ir::Op::IntToPtr &&
                   program.exprs[expr.operands[0]].op != ir::Op::PtrToInt) ||
                  (expr.op == ir::Op::Constant && expr.type.kind == ir::Type::Pointer &&
                   expr.value >= nullPageEnd);
         });
}

} // namespace

ProgramIndex::ProgramIndex(const ir::Program &program, ModelFinder findModel)
    : program(program), functions(program.functions.size()), escapes(program.objects.size()),
      isStoredTo(program.objects.size()) {
  std::vector<ir::FunctionId> withModels;
  for (ir::FunctionId id = 0; id < functions.size(); ++id) {
    if (program.functions[id].blocks.empty())
      functions[id].model = findModel(program.functions[id].name);
    if (functions[id].model)
      withModels.push_back(id);
  }
  for (ir::VarId id = 0; id < program.variables.size(); ++id)
    if (const ir::FunctionId owner = program.variables[id].function; owner != ir::none)
      functions[owner].variables.push_back(id);
  for (ir::ObjectId id = 0; id < program.objects.size(); ++id) {
    const ir::Object &object = program.objects[id];
    if (!isGlobal(object) && object.function != ir::none)
      functions[object.function].frame.push_back(id);
    if (object.kind == ir::Object::External)
      externals.push_back(id);
    if (object.isExported)
      for (const ir::FunctionId modelled : withModels)
        if (functions[modelled].model->changes(object.name))
          functions[modelled].globals.push_back(id);
    for (const ir::Initializer &initializer : object.initializers)
      noteUse(initializer.value, nullptr, false);
  }
  for (ir::FunctionId id = 0; id < functions.size(); ++id)
    indexFunction(id);
  for (ir::FunctionId id = 0; id < functions.size(); ++id)
    if (functions[id].isAddressTaken)
      addressTaken.push_back(id);
  for (const auto *list : {&std::as_const(addressTaken), &program.constructors,
                           &program.destructors, &program.interruptHandlers})
    for (const ir::FunctionId id : *list)
      functions[id].mayRunUnchecked = true;
  for (ir::FunctionId id = 0; id < functions.size(); ++id)
    callsOutside |=
        !functions[id].nest && !functions[id].model && !program.functions[id].isInSystemHeader;
  for (const ir::ObjectId id : externals)
    if (const ir::FileId file = program.objects[id].position.file;
        file != ir::none && !program.objects[id].name.empty())
      callsOutside |= !program.files[file].isSystemHeader;
  mayGetOutsideCode = callsOutside || program.isBareMetal || hasSourceOfCode(*this);
  mayJump = std::ranges::any_of(program.functions, &ir::Function::returnsTwice);
  markAllocators(*this);
  chooseFields(*this);
  definitions = findDefinitions(*this);
  tableBounds = findTableBounds(*this);
  std::vector<ir::FunctionId> variadic;
  for (ir::FunctionId id = 0; id < functions.size(); ++id)
    if (program.functions[id].isVariadic && !program.functions[id].blocks.empty())
      variadic.push_back(id);
  for (const ir::FunctionId id : reach(variadic, false).functions)
    functions[id].mayHoldArgumentList = true;
}

/// `isAccessed` says that the expression is an address that is only read or written through.
void ProgramIndex::noteUse(ir::ExprId id, FunctionIndex *user, bool isAccessed) {
  if (id == ir::none)
    return;
  const ir::Expr &expr = program.exprs[id];
  if (expr.op == ir::Op::Address) {
    if (!isAccessed)
      escapes[expr.id] = true;
    if (user && isGlobal(program.objects[expr.id]))
      user->globals.push_back(expr.id);
  } else if (expr.op == ir::Op::Function) {
    functions[expr.id].isAddressTaken = true;
    functions[expr.id].mayBeStored |= !isAccessed;
    if (user)
      user->named.push_back(expr.id);
  } else if (expr.op == ir::Op::Unknown && expr.id == ir::variableArgument && user) {
    readsPassedList |= !program.functions[user - functions.data()].isVariadic;
  }
  const bool isLoad = expr.op == ir::Op::Load || expr.op == ir::Op::VolatileLoad;
  noteUse(expr.operands[0], user, isLoad || (isAccessed && expr.op == ir::Op::PtrAdd));
  noteUse(expr.operands[1], user, false);
  noteUse(expr.operands[2], user, false);
}

void ProgramIndex::noteCall(const ir::Call &call, FunctionIndex &user,
                            std::vector<ir::VarId> &sizes) {
  const ir::FunctionId callee = directCallee(program, call);
  if (callee == ir::none) {
    user.callsIndirectly = true;
    noteUse(call.callee, &user, false);
  } else {
    user.named.push_back(callee);
    user.mayReturnTwice |= program.functions[callee].returnsTwice;
  }
  const LibraryModel *model = callee == ir::none ? nullptr : functions[callee].model;
  if (callee == ir::none || (!model && program.functions[callee].blocks.empty()))
    user.globals.insert(user.globals.end(), externals.begin(), externals.end());
  if (const std::size_t at = model ? model->signature.find('c') : SIZE_MAX;
      at < call.arguments.size()) {
    const ir::Op op = program.exprs[call.arguments[at]].op;
    if (op != ir::Op::Function && op != ir::Op::Constant)
      user.callsIndirectly = user.handsOverUnknownCallback = true;
  }
  const bool keepsNoPointer = model && model->has(LibraryModel::keepsNoPointer);
  // An integer as wide as a pointer may be one, unless it is the length of a string.
  const bool returnsNoPointer = std::ranges::all_of(call.results, [&](ir::VarId result) {
    return program.variables[result].type.bits < program.pointerBits ||
           (model && model->names.starts_with("strlen"));
  });
  for (const ir::ExprId argument : call.arguments) {
    const ir::Expr &base = baseOf(program, argument);
    const bool isOfGlobal = base.op == ir::Op::Address && isGlobal(program.objects[base.id]);
    noteUse(argument, &user,
            (keepsNoPointer && (call.results.empty() || (isOfGlobal && returnsNoPointer))) ||
                (model && program.exprs[argument].op == ir::Op::Function));
    if (base.op == ir::Op::Address)
      isStoredTo[base.id] = true;
    if (model && model->has(LibraryModel::allocates))
      forEachVariable(program, argument, [&](ir::VarId variable) { sizes.push_back(variable); });
  }
}

void ProgramIndex::indexFunction(ir::FunctionId id) {
  const ir::Function &function = program.functions[id];
  FunctionIndex &index = functions[id];
  for (const ir::Precondition &precondition : function.preconditions)
    noteUse(precondition.condition, &index, false);
  // The variables that size an allocation stay alive, so that reports can state the size.
  std::vector<ir::VarId> sizes;
  for (const ir::Block &block : function.blocks) {
    index.size += static_cast<std::uint32_t>(block.statements.size()) + 1;
    noteUse(block.terminator.value, &index, false);
    for (const ir::Statement &statement : block.statements) {
      noteUse(statement.value, &index, false);
      noteUse(statement.address, &index, true);
      if (statement.kind == ir::Statement::Call)
        noteCall(program.calls[statement.id], index, sizes);
      else if (statement.kind == ir::Statement::Store)
        if (const ir::Expr &base = baseOf(program, statement.address); base.op == ir::Op::Address)
          isStoredTo[base.id] = true;
    }
  }
  makeSet(index.globals);
  makeSet(index.named);
  index.isLeaf =
      !index.callsIndirectly && std::ranges::all_of(index.named, [&](ir::FunctionId callee) {
        return program.functions[callee].blocks.empty();
      });
  if (function.blocks.empty())
    return;

  constexpr std::size_t mostKept = 4;
  std::erase_if(sizes,
                [&](ir::VarId variable) { return program.variables[variable].name.empty(); });
  makeSet(sizes);
  sizes.resize(std::min(sizes.size(), mostKept));
  const LoopNest &nest = index.nest.emplace(function);
  index.liveness.emplace(program, function, nest, sizes);
  index.hasLoops = std::any_of(nest.innermost.begin(), nest.innermost.end(),
                               [](Rank head) { return head != ir::none; });
}

Reach ProgramIndex::reach(const std::vector<ir::FunctionId> &roots,
                          bool throughInitializers) const {
  Reach found;
  std::unordered_set<std::uint32_t> seenFunctions, seenGlobals;
  const auto addFunction = [&](ir::FunctionId id) {
    if (seenFunctions.insert(id).second)
      found.functions.push_back(id);
  };
  const auto addGlobal = [&](ir::ObjectId id) {
    if (seenGlobals.insert(id).second)
      found.globals.push_back(id);
  };
  std::for_each(roots.begin(), roots.end(), addFunction);

  bool callsIndirectly = false;
  for (std::size_t nextFunction = 0, nextGlobal = 0;
       nextFunction < found.functions.size() || nextGlobal < found.globals.size();) {
    if (nextFunction < found.functions.size()) {
      const FunctionIndex &function = functions[found.functions[nextFunction++]];
      std::for_each(function.named.begin(), function.named.end(), addFunction);
      std::for_each(function.globals.begin(), function.globals.end(), addGlobal);
      if (function.callsIndirectly && !std::exchange(callsIndirectly, true))
        std::for_each(addressTaken.begin(), addressTaken.end(), addFunction);
    } else if (const ir::Object &global = program.objects[found.globals[nextGlobal++]];
               throughInitializers) {
      for (const ir::Initializer &initializer : global.initializers)
        forEachNode(program, initializer.value, [&](const ir::Expr &expr) {
          if (expr.op == ir::Op::Address)
            addGlobal(expr.id);
          else if (expr.op == ir::Op::Function)
            addFunction(expr.id);
        });
    }
  }
  makeSet(found.functions);
  makeSet(found.globals);
  return found;
}

} // namespace numan::fixpoint
