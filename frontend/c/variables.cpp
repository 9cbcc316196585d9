// Parameters and locals: their storage, initial values, sizes and scopes.
#include "c/function_lowering.h"

#include <llvm/ADT/StringSet.h>

namespace numan::frontend::c {
namespace {

using clang::VarDecl;

bool isLiteralZero(const Expr *value) {
  const auto *literal = dyn_cast<clang::IntegerLiteral>(value->IgnoreParenCasts());
  return literal && literal->getValue() == 0;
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
    const Place own = locals_[parameter];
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
  return !isModelled(variable->getType()) || isVolatile(variable->getType()) ||
         survey_.escaping.contains(variable) || UnitLowering::cleanupOf(variable);
}

Place FunctionLowering::newObject(QualType type, clang::SourceLocation where,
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
  const Place storage =
      newObject(variable->getType(), variable->getLocation(), variable->getName());
  locals_[variable] = storage;
  pushScope(
      {.object = exprs_[storage.address].id, .isReleased = survey_.escaping.contains(variable)});
}

/// An object lives from the start of its block, which shows when a goto leads back before it.
void FunctionLowering::hoistObjects(const clang::CompoundStmt *block) {
  if (!survey_.blocksWithLabels.contains(block))
    return;
  for (const Stmt *code : block->body())
    if (const auto *declarations = dyn_cast<clang::DeclStmt>(code))
      for (const clang::Decl *declaration : declarations->decls()) {
        const auto *variable = dyn_cast<VarDecl>(declaration);
        if (variable && variable->hasLocalStorage() && needsObject(variable) &&
            variable->getType()->isConstantSizeType())
          createStorage(variable);
      }
}

void FunctionLowering::introduce(const VarDecl *variable, const Place &place) {
  Name name{variable->getName()};
  const QualType type = variable->getType();
  if ((type->isIntegerType() || type->isPointerType()) && !isVolatile(type) && !name.text.empty())
    name.scalar = {place.variable, place.variable == none ? exprs_[place.address].id : none};
  names_.push_back(name);
}

void FunctionLowering::declare(const clang::Decl *declaration) {
  if (const auto *alias = dyn_cast<clang::TypedefNameDecl>(declaration))
    evaluateSizes(alias->getUnderlyingType());
  const auto *variable = dyn_cast<VarDecl>(declaration);
  if (!variable)
    return;
  evaluateSizes(variable->getType());
  if (variable->isStaticLocal())
    introduce(variable, {{}, none, exprs_.address(unit_.objectOf(variable))});
  if (variable->hasGlobalStorage())
    return;
  if (!locals_.contains(variable))
    createStorage(variable);
  const Place storage = locals_[variable];
  introduce(variable, storage);
  if (variable->hasInit())
    initialize(storage, variable->getInit());
  else if (storage.variable != none)
    builder_.assign(storage.variable, exprs_.unknown(types_.valueType(storage.type)));
  if (UnitLowering::cleanupOf(variable)) {
    hasCleanups_ = true;
    pushScope({.cleanedUp = variable});
  }
}

/// The constants in arrays are copied from a pattern object. Everything else is stored in turn.
void FunctionLowering::initialize(const Place &place, const Expr *initializer) {
  if (!isAggregate(place.type))
    return deliver(initializer, [&](ExprId value) { write(place, value); });
  const std::vector<Piece> pieces = unit_.piecesOf(initializer, place.type);
  const bool hasPattern = llvm::any_of(pieces, [](const Piece &piece) {
    return (piece.isInArray && !isLiteralZero(piece.value)) || piece.type->isArrayType();
  });
  const auto scalars = types_.scalarsOf(place.type);
  const bool isSpeltOut =
      (scalars && scalars->size() == pieces.size() &&
       llvm::none_of(pieces, [](const Piece &piece) { return isAggregate(piece.type); })) ||
      (pieces.size() == 1 && plain(pieces[0].type) == plain(place.type));
  ObjectId pattern = none;
  if (hasPattern) {
    pattern = unit_.constantObject(ir::Object::Global, place.type, initializer->getBeginLoc());
    callIntrinsic("memcpy", place, exprs_.address(pattern), none);
  } else if (!isSpeltOut) {
    callIntrinsic("memset", place, exprs_.zero(types_.valueType(ast_.IntTy)), none);
  }
  for (const Piece &piece : pieces)
    if (!piece.isInArray || !isLiteralZero(piece.value))
      initializePiece(place, piece, pattern);
  if (isa<clang::InitListExpr>(initializer))
    checkCountsIn(place, initializer);
}

void FunctionLowering::initializePiece(const Place &whole, const Piece &piece, ObjectId pattern) {
  const Place part = partOf(whole, {piece.offset, piece.type});
  if (isa<clang::StringLiteral>(piece.value) && piece.type->isArrayType())
    return unit_.appendString(pattern, piece);
  if (isAggregate(piece.type))
    return copy(part, aggregate(piece.value));
  ExprId computed = value(piece.value);
  if (piece.bitField)
    return write(fieldOf(part, piece.bitField), computed);
  const ir::Expr root = exprs_[computed];
  const bool isStatic = root.op == Op::Constant || root.op == Op::FloatConstant ||
                        root.op == Op::Function ||
                        (root.op == Op::Address && program_.objects[root.id].function == none);
  if (isStatic && piece.isInArray) {
    const ir::Type stored = types_.storageType(piece.type);
    return unit_.appendValue(
        pattern, {piece.offset, piece.count, exprs_.resize(computed, stored, stored.isSigned)});
  }
  if (piece.count > 1 && root.op != Op::Unknown)
    computed = builder_.detached(computed);
  for (std::uint64_t i = 0; i < piece.count; ++i)
    write(partOf(part, {i * types_.sizeOf(piece.type), piece.type}), computed);
}

Place FunctionLowering::compoundLiteral(const clang::CompoundLiteralExpr *literal) {
  evaluateSizes(literal->getType());
  const Place storage = newObject(literal->getType(), literal->getBeginLoc());
  pushScope({.object = exprs_[storage.address].id, .isReleased = true});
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
