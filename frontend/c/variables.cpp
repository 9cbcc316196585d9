// Parameters and locals: their storage, sizes and scopes.
#include "c/function_lowering.h"
#include "cfg/resolved_function.h"

#include <llvm/ADT/StringSet.h>

namespace numan::frontend::c {
namespace {

using clang::VarDecl;

const Stmt *withoutLabels(const Stmt *code) {
  if (const auto *label = dyn_cast<clang::LabelStmt>(code))
    return withoutLabels(label->getSubStmt());
  if (const auto *option = dyn_cast<clang::SwitchCase>(code))
    return withoutLabels(option->getSubStmt());
  const auto *attributed = dyn_cast<clang::AttributedStmt>(code);
  return attributed ? withoutLabels(attributed->getSubStmt()) : code;
}

/// The type in which callers pass a parameter of an old-style definition.
QualType promotedType(const clang::ParmVarDecl *parameter) {
  const clang::ASTContext &ast = parameter->getASTContext();
  return parameter->getType()->isIntegerType() ? ast.IntTy : ast.DoubleTy;
}

} // namespace

FunctionLowering::FunctionLowering(UnitLowering &unit, FunctionId id)
    : unit_(unit), ast_(unit.ast), program_(unit.program), exprs_(unit.exprs), types_(unit.types),
      id_(id), builder_(program_, exprs_, id) {}

void FunctionLowering::lower(const clang::FunctionDecl *declaration,
                             const clang::FunctionDecl *definition) {
  const clang::FunctionDecl *best = definition ? definition : declaration;
  declareSignature(best);
  readContract(best);
  if (definition) {
    lowerBody(definition);
    return;
  }
  if (const clang::FunctionDecl *resolver = unit_.resolverOf(declaration))
    return defineByResolver(unit_.unit, exprs_, id_, unit_.functionOf(resolver));
  function().results.clear();
  if (function().preconditions.empty())
    function().parameters.clear();
}

VarId FunctionLowering::newVariable(const VarDecl *variable) {
  const QualType type = variable->getType();
  return append(program_.variables, {variable->getNameAsString(), types_.valueType(type),
                                     types_.cType(type), id_, type.isRestrictQualified()});
}

void FunctionLowering::declareSignature(const clang::FunctionDecl *declaration) {
  // A struct is a few scalars, or else the address of a copy.
  const auto addStruct = [&](QualType type, std::vector<VarId> &scalars) {
    unit_.unit.passesAggregates |= !function().isInSystemHeader;
    if (const auto fields = types_.scalarsOf(type)) {
      for (const ScalarField &field : *fields) {
        scalars.push_back(builder_.temporary(types_.valueType(field.type)));
        program_.variables.back().cType = types_.cType(field.type);
      }
      return none;
    }
    const VarId address = builder_.temporary(exprs_.pointerType());
    program_.variables[address].cType = types_.cType(ast_.getPointerType(type));
    function().parameters.push_back(address);
    return address;
  };
  resultType_ = declaration->getReturnType();
  if (isAggregate(resultType_)) {
    resultAddress_ = addStruct(resultType_, function().results);
  } else if (!resultType_->isVoidType()) {
    function().results.push_back(builder_.temporary(types_.valueType(resultType_)));
    program_.variables.back().cType = types_.cType(resultType_);
  }
  for (const clang::ParmVarDecl *parameter : declaration->parameters()) {
    firstParameters_.push_back(static_cast<std::uint32_t>(function().parameters.size()));
    if (isAggregate(parameter->getType()))
      addStruct(parameter->getType(), function().parameters);
    else if (parameter->isKNRPromoted())
      function().parameters.push_back(
          builder_.temporary(types_.valueType(promotedType(parameter))));
    else
      function().parameters.push_back(newVariable(parameter));
  }
}

void FunctionLowering::receiveParameters(const clang::FunctionDecl *definition) {
  for (const clang::ParmVarDecl *parameter : definition->parameters()) {
    evaluateSizes(parameter->getOriginalType());
    const QualType type = parameter->getType();
    std::uint32_t index = firstParameters_[parameter->getFunctionScopeIndex()];
    const auto next = [&] { return exprs_.variable(function().parameters[index++]); };
    if (!needsObject(parameter) && !parameter->isKNRPromoted()) {
      introduce(parameter, locals_[parameter] = {type, function().parameters[index]});
      continue;
    }
    createStorage(parameter);
    const Lvalue own = locals_[parameter];
    introduce(parameter, own);
    if (parameter->isKNRPromoted())
      write(own, convert(next(), promotedType(parameter), type));
    else if (!isAggregate(type))
      write(own, next());
    else if (const auto fields = types_.scalarsOf(type))
      for (const ScalarField &field : *fields)
        write(partOf(own, field), next());
    else
      copy(own, {plain(type), none, next()});
  }
}

bool FunctionLowering::needsObject(const VarDecl *variable) const {
  return !isTracked(variable->getType()) || isVolatile(variable->getType()) ||
         survey_.escaping.contains(variable) || UnitLowering::cleanupOf(variable);
}

Lvalue FunctionLowering::newObject(QualType type, clang::SourceLocation where,
                                   llvm::StringRef name) {
  const ExprId size = sizeOf(type);
  const ObjectId object =
      append(program_.objects,
             {.kind = ir::Object::Stack,
              .name = name.str(),
              .position = unit_.sources.position(where),
              .size = type->isConstantSizeType() ? types_.sizeOf(type) : ir::Object::unknownSize,
              .cType = types_.cType(type),
              .function = id_});
  builder_.allocate(object, size);
  return {type, none, exprs_.address(object)};
}

void FunctionLowering::createStorage(const VarDecl *variable) {
  if (!needsObject(variable)) {
    locals_[variable] = {variable->getType(), newVariable(variable)};
    return;
  }
  const Lvalue storage =
      newObject(variable->getType(), variable->getLocation(), variable->getName());
  locals_[variable] = storage;
  pushScope(
      {.object = exprs_[storage.address].id,
       .isReleased = survey_.escaping.contains(variable) || UnitLowering::cleanupOf(variable)});
}

/// An object lives from the start of its block, which shows when a goto leads back before it.
void FunctionLowering::hoistObjects(const clang::CompoundStmt *block) {
  if (!survey_.blocksWithLabels.contains(block))
    return;
  for (const Stmt *labelled : block->body()) {
    const Stmt *code = withoutLabels(labelled);
    if (isa<Expr, clang::DeclStmt, clang::ReturnStmt, clang::AsmStmt>(code))
      hoistLiterals(code);
    if (const auto *declarations = dyn_cast<clang::DeclStmt>(code))
      for (const clang::Decl *declaration : declarations->decls()) {
        const auto *variable = dyn_cast<VarDecl>(declaration);
        if (variable && variable->hasLocalStorage() && needsObject(variable) &&
            variable->getType()->isConstantSizeType())
          createStorage(variable);
      }
  }
}

/// Begins the lives of the compound literals in code that may run again within its block.
void FunctionLowering::hoistLiterals(const Stmt *code) {
  if (!code || isa<clang::StmtExpr>(code))
    return;
  if (const auto *literal = dyn_cast<clang::CompoundLiteralExpr>(code))
    literals_[literal] = newLiteral(literal);
  for (const Stmt *child : code->children())
    hoistLiterals(child);
}

void FunctionLowering::introduce(const VarDecl *variable, const Lvalue &place) {
  Name name{variable->getName()};
  const QualType type = variable->getType();
  if ((type->isIntegerType() || type->isPointerType()) && !isVolatile(type) && !name.text.empty())
    name.scalar = {place.variable, place.variable == none ? exprs_[place.address].id : none};
  names_.push_back(name);
}

/// A typedef, a function or an enumerator hides an outer variable of its name.
void FunctionLowering::hideNamesOf(const clang::Decl *declaration) {
  if (const auto *constants = dyn_cast<clang::EnumDecl>(declaration))
    for (const clang::EnumConstantDecl *constant : constants->enumerators())
      names_.push_back({constant->getName()});
  else if (isa<clang::TypedefNameDecl, clang::FunctionDecl>(declaration))
    names_.push_back({cast<clang::NamedDecl>(declaration)->getName()});
}

void FunctionLowering::declare(const clang::Decl *declaration) {
  if (const auto *alias = dyn_cast<clang::TypedefNameDecl>(declaration))
    evaluateSizes(alias->getUnderlyingType());
  const auto *variable = dyn_cast<VarDecl>(declaration);
  if (!variable)
    return hideNamesOf(declaration);
  evaluateSizes(variable->getType());
  if (variable->hasGlobalStorage())
    return introduce(variable, {{}, none, exprs_.address(unit_.objectOf(variable))});
  if (!locals_.contains(variable))
    createStorage(variable);
  const Lvalue storage = locals_[variable];
  introduce(variable, storage);
  if (variable->hasInit())
    initializeVariable(variable, storage);
  else if (storage.variable != none)
    builder_.assign(storage.variable,
                    exprs_.make({.type = types_.valueType(storage.type), .id = ir::uninitialized}));
  if (UnitLowering::cleanupOf(variable)) {
    hasCleanups_ = true;
    pushScope({.cleanedUp = variable});
  }
}

Lvalue FunctionLowering::newLiteral(const clang::CompoundLiteralExpr *literal) {
  const Lvalue storage = newObject(literal->getType(), literal->getBeginLoc());
  pushScope({.object = exprs_[storage.address].id, .isReleased = true});
  return storage;
}

Lvalue FunctionLowering::compoundLiteral(const clang::CompoundLiteralExpr *literal) {
  evaluateSizes(literal->getType());
  const Lvalue storage = literals_.contains(literal) ? literals_[literal] : newLiteral(literal);
  initialize(storage, literal->getInitializer());
  return storage;
}

/// A length that is a variable with no assignment still to come needs no copy.
void FunctionLowering::evaluateSizes(QualType type) {
  forEachVariableSize(type, [&](const Expr *size) {
    if (savedValues_.contains(size))
      return;
    const VarDecl *variable = namedVariable(size->IgnoreParenImpCasts());
    ExprId length = value(size);
    const bool isFinal = variable && variable->hasLocalStorage() && !needsObject(variable) &&
                         survey_.writes.lookup(variable) == 0;
    if (!isFinal && !isContract_ && !exprs_.constantOf(length))
      length = builder_.spill(length);
    savedValues_[size] = asOffset(length, size->getType());
  });
  if (const Expr *operand = typeofOperand(type); operand && !isContract_)
    discard(operand);
}

/// None for an array without a length.
ExprId FunctionLowering::lengthOf(const clang::ArrayType *array) {
  if (const auto *fixed = dyn_cast<clang::ConstantArrayType>(array))
    return exprs_.offsetConstant(fixed->getZExtSize());
  const auto *variable = dyn_cast<clang::VariableArrayType>(array);
  if (!variable)
    return none;
  const auto saved = savedValues_.find(variable->getSizeExpr());
  return saved != savedValues_.end() ? saved->second : exprs_.unknown(exprs_.offsetType());
}

ExprId FunctionLowering::sizeOf(QualType type) {
  const clang::VariableArrayType *array = ast_.getAsVariableArrayType(type);
  if (!array)
    return exprs_.offsetConstant(types_.sizeOf(type));
  return builder_.shallow(exprs_.make(
      {Op::Mul, exprs_.offsetType(), {lengthOf(array), sizeOf(array->getElementType()), none}}));
}

void FunctionLowering::pushScope(Scope scope) {
  scope.parent = scope_;
  scope.depth = scopes_[scope_].depth + 1;
  scope_ = append(scopes_, scope);
}

/// Ends what is open in `from` but not in `to`, and allocates what a jump to `to` passes over.
void FunctionLowering::crossScopes(std::uint32_t from, std::uint32_t to, bool releases) {
  std::vector<ObjectId> entered;
  while (from != to) {
    if (scopes_[to].depth > scopes_[from].depth) {
      entered.push_back(scopes_[to].object);
      to = scopes_[to].parent;
      continue;
    }
    const Scope left = scopes_[from];
    if (left.cleanedUp)
      callCleanup(left.cleanedUp);
    else if (left.isReleased && releases)
      builder_.release(left.object);
    from = left.parent;
  }
  for (ObjectId object : llvm::reverse(entered))
    if (object != none && program_.objects[object].size != ir::Object::unknownSize)
      builder_.allocate(object, exprs_.offsetConstant(program_.objects[object].size));
}

void FunctionLowering::close(Mark start) {
  crossScopes(scope_, start.scope);
  scope_ = start.scope;
  names_.resize(start.names);
}

void FunctionLowering::point(ir::Point::Kind kind, clang::SourceLocation where) {
  const bool isStatement = kind == ir::Point::Statement;
  if (unit_.points < (isStatement ? Points::All : Points::Loops) || function().isInSystemHeader)
    return;
  ir::Point point{kind, unit_.sources.outerPosition(where), id_};
  if (isStatement && !linesWithPoints_.emplace(point.position.file, point.position.line).second)
    return;
  llvm::StringSet<> seen;
  for (const auto &[text, scalar] : llvm::reverse(names_))
    if (seen.insert(text).second && (scalar.variable != none || scalar.object != none))
      point.scope.push_back(scalar);
  std::reverse(point.scope.begin(), point.scope.end());
  builder_.point(append(program_.points, std::move(point)));
}

} // namespace numan::frontend::c
