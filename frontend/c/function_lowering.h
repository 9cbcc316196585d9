// Lowers one C function. Operands are evaluated in the order in which Clang's code does.
//
// An ExprId that these functions return is valid at the end of the current block. It must be used
// at once, or be Held while other code is lowered.
#pragma once

#include "c/survey.h"
#include "c/unit_lowering.h"
#include "cfg/function_builder.h"

#include <set>

namespace numan::frontend::c {

using clang::Expr;
using clang::Stmt;

/// Where an lvalue lives: in a variable, or in memory.
struct Lvalue {
  QualType type;
  VarId variable = none;
  ExprId address = none;
  SiteId site = none;
  BitField bitField; ///< Of width 0 if it is none.
  QualType swizzled; ///< If not null, the place is some lanes of a vector of this type.
  /// If not null, the place is this member, and takesPartInCount().
  const clang::MemberExpr *counting = nullptr;
};

/// Whether the member is marked `counted_by`, or is the count of one that is.
bool takesPartInCount(const clang::FieldDecl *field);

class FunctionLowering {
public:
  FunctionLowering(UnitLowering &unit, FunctionId id);
  /// Gives the function its parameters, its contract and, if there is a definition, its body.
  void lower(const clang::FunctionDecl *declaration, const clang::FunctionDecl *definition);

private:
  /// Receives a value at the end of each path that computes it.
  using Sink = llvm::function_ref<void(ExprId)>;
  using ExprSink = llvm::function_ref<void(const Expr *)>;

  /// One source expression that reaches memory, however many subscripts and members it has.
  struct Access {
    const Expr *whole;
    bool formsAddressOnly = false;
    const Expr *subject = nullptr; ///< Set once it subscripts or dereferences.
    SiteId site = none;
  };
  /// A node of the tree of what must be undone on leaving a block. Node 0 is the root.
  struct Scope {
    std::uint32_t parent = 0, depth = 0;
    ObjectId object = none;
    bool isReleased = false;
    const clang::VarDecl *cleanedUp = nullptr;
  };
  /// A block, and the scope that is open in it.
  struct Target {
    BlockId block = none;
    std::uint32_t scope = 0;
  };
  struct Name {
    llvm::StringRef text;
    ir::Point::InScope scalar;
  };
  /// What was declared when a block began.
  struct Mark {
    std::uint32_t scope;
    std::size_t names;
  };

  ir::Function &function() { return program_.functions[id_]; }

  // variables.cpp
  void declareSignature(const clang::FunctionDecl *declaration);
  void receiveParameters(const clang::FunctionDecl *definition);
  void hideNamesOf(const clang::Decl *declaration);
  void declare(const clang::Decl *declaration);
  bool needsObject(const clang::VarDecl *variable) const;
  VarId newVariable(const clang::VarDecl *variable);
  Lvalue newObject(QualType type, clang::SourceLocation where, llvm::StringRef name = "");
  void createStorage(const clang::VarDecl *variable);
  void hoistObjects(const clang::CompoundStmt *block);
  void hoistLiterals(const Stmt *code);
  void introduce(const clang::VarDecl *variable, const Lvalue &place);
  Lvalue newLiteral(const clang::CompoundLiteralExpr *literal);
  Lvalue compoundLiteral(const clang::CompoundLiteralExpr *literal);
  void evaluateSizes(QualType type);
  ExprId lengthOf(const clang::ArrayType *array);
  ExprId sizeOf(QualType type);
  void pushScope(Scope scope);
  void crossScopes(std::uint32_t from, std::uint32_t to, bool releases = true);
  Mark mark() const { return {scope_, names_.size()}; }
  void close(Mark start);
  void point(ir::Point::Kind kind, clang::SourceLocation where);

  // initializers.cpp
  void initializeVariable(const clang::VarDecl *variable, const Lvalue &storage);
  void initialize(const Lvalue &place, const Expr *initializer);
  void initializePiece(const Lvalue &whole, const Piece &piece, ObjectId pattern);
  void forgetPadding(const Lvalue &whole, const Padding &gap);

  // statements.cpp
  void lowerBody(const clang::FunctionDecl *definition);
  void statement(const Stmt *code);
  void plainStatement(const Stmt *code);
  void substatement(const Stmt *code);
  const Stmt *passLabels(const Stmt *code);
  void blockContents(const clang::CompoundStmt *block, ExprSink result = nullptr);
  void ifStatement(const clang::IfStmt *code);
  void loop(const Stmt *code, const Expr *test, const Stmt *body, const Expr *step);
  void doLoop(const clang::DoStmt *code);
  void loopBody(const Stmt *body, BlockId next, BlockId exit);
  void switchStatement(const clang::SwitchStmt *code);
  void returnStatement(const clang::ReturnStmt *code);
  void assembly(const clang::AsmStmt *code);
  void emptyAssembly(const clang::AsmStmt *code, ir::Function barrier);
  void leaveTo(Target target, const Stmt *code);
  /// A block that goes from the current scope to a label, once that is known.
  BlockId pathTo(const Stmt *label);
  void jumpToAnyLabel();
  [[noreturn]] void refuse(const Stmt *code, const std::string &cause);

  // expressions.cpp
  /// The value of a scalar expression; none for a void one.
  ExprId value(const Expr *expr);
  ExprId compute(const Expr *expr);
  void discard(const Expr *expr);
  ExprId castValue(const clang::CastExpr *expr);
  ExprId convert(ExprId value, QualType from, QualType to);
  ExprId unaryValue(const clang::UnaryOperator *expr);
  ExprId binaryValue(const clang::BinaryOperator *expr);
  ExprId comparison(const clang::BinaryOperator *expr, ExprId left, ExprId right);
  ExprId arithmetic(const clang::BinaryOperator *expr, QualType leftType, ExprId left,
                    ExprId right);
  ExprId pointerArithmetic(const clang::BinaryOperator *expr, ExprId left, ExprId right);
  ExprId advance(ExprId pointer, ExprId index, QualType element, bool isBackward = false);
  ExprId asOffset(ExprId value, QualType type);
  /// `operation` with a site, unless it is on constants and passes.
  ExprId checked(ir::Expr operation, ir::Site::Kind kind, const Expr *expr,
                 const Expr *subject = nullptr);
  ExprId checkedIfSigned(Op op, ExprId left, ExprId right, QualType type, const Expr *expr);
  ExprId assignment(const clang::BinaryOperator *expr, bool isUsed);
  ExprId increment(const clang::UnaryOperator *expr, bool isUsed);
  ExprId sizeValue(const clang::UnaryExprOrTypeTraitExpr *expr);
  ExprId statementValue(const clang::StmtExpr *expr);
  /// Runs the parts of an expression that is not modelled, and gives any value made from them.
  ExprId opaque(const Stmt *code, ir::Type type);
  SiteId newSite(ir::Site::Kind kind, const Stmt *code, const Expr *subject = nullptr);

  // conditions.cpp
  const Expr *peel(const Expr *condition, bool &isNegated) const;
  void branchOn(const Expr *condition, BlockId ifTrue, BlockId ifFalse);
  void eitherWay(const Expr *condition, llvm::function_ref<void(bool)> arm);
  void choose(const clang::AbstractConditionalOperator *expr, ExprSink arm);
  void deliver(const Expr *expr, Sink sink);
  void deliverTruth(const Expr *condition, bool isNegated, Sink sink);
  static bool isBranching(const Expr *expr);
  ExprId branchingValue(const Expr *expr);
  void discardBranching(const Expr *expr);
  void assertThat(const Expr *condition, bool isNegated, const Expr *call);
  bool lowerAsAssertion(const Expr *condition, const Stmt *ifTrue, const Stmt *ifFalse);

  // places.cpp
  Lvalue place(const Expr *lvalue);
  Lvalue writtenPlace(const Expr *lvalue);
  ExprId addressOf(const Expr *lvalue);
  /// The pointer that an array at `start` decays to.
  ExprId decayed(const Expr *array, ExprId start);
  Lvalue locate(const Expr *lvalue, Access &access);
  Lvalue locateName(const clang::DeclRefExpr *name);
  Lvalue locateElement(const clang::ArraySubscriptExpr *expr, Access &access);
  Lvalue locateRecord(const clang::MemberExpr *expr, Access &access);
  Lvalue locateOther(const Expr *lvalue, Access &access);
  Lvalue fieldOf(const Lvalue &record, const clang::FieldDecl *field);
  Lvalue partOf(const Lvalue &whole, ScalarField part);
  ExprId dimensionOf(const Expr *array);
  ExprId boundedIndex(ExprId index, ExprId dimension, Access &access);
  SiteId siteOf(Access &access);
  ExprId read(const Lvalue &place);
  void write(const Lvalue &place, ExprId value);
  /// Writes, and gives the value that the place then has if `isUsed`.
  ExprId commit(const Lvalue &place, ExprId value, bool isUsed);
  bool canBeReadAgain(const Lvalue &place) const;
  /// Where the value of a struct or union expression is.
  Lvalue aggregate(const Expr *expr);
  Lvalue aggregateAssignment(const clang::BinaryOperator *expr);
  void copy(const Lvalue &to, const Lvalue &from);
  void forget(const Lvalue &place);
  void checkExtent(const Lvalue &place);
  void callIntrinsic(const char *name, const Lvalue &to, ExprId source, SiteId sourceSite);

  // calls.cpp
  ExprId callValue(const clang::CallExpr *expr);
  Lvalue aggregateCall(const clang::CallExpr *expr);
  Lvalue structArgument(const Expr *argument, bool isLast);
  ir::Call evaluateCall(const clang::CallExpr *expr, ExprId resultAddress = none);
  void finishCall(const clang::CallExpr *expr, ir::Call call);
  std::optional<ExprId> specialCall(const clang::CallExpr *expr);
  void callCleanup(const clang::VarDecl *variable);

  // builtins.cpp
  std::optional<ExprId> builtinCall(const clang::CallExpr *expr);
  ExprId firstArgument(const clang::CallExpr *expr);
  ExprId stackAllocation(const clang::CallExpr *expr);
  ExprId overflowBuiltin(const clang::CallExpr *expr, Op op);
  ExprId bitCount(const clang::CallExpr *expr, unsigned most);
  ExprId atomicOperation(const Expr *expr, const std::vector<const Expr *> &operands,
                         llvm::StringRef name);
  Lvalue pointee(const Expr *pointer);
  void forgetArgumentList(const Expr *list);

  // counted_by.cpp
  /// After a write of a whole struct.
  void checkCountsIn(const Lvalue &whole, const Expr *code);
  void checkCount(Lvalue record, const clang::FieldDecl *counted, const Expr *code);
  void writeCounting(Lvalue place, ExprId value);

  // contracts.cpp
  friend class ContractReader;
  void readContract(const clang::FunctionDecl *declaration);
  ExprId elementsLeft(ExprId pointer, QualType element);

  UnitLowering &unit_;
  clang::ASTContext &ast_;
  ir::Program &program_;
  Expressions &exprs_;
  Types &types_;
  FunctionId id_;
  FunctionBuilder builder_;
  /// A contract has no sites, and computes its conditions without branches.
  bool isContract_ = false;
  Survey survey_;

  /// For each C parameter, the index of the first of its parameters in the Program.
  std::vector<std::uint32_t> firstParameters_;
  VarId resultAddress_ = none;
  QualType resultType_;
  llvm::DenseMap<const clang::VarDecl *, Lvalue> locals_;
  llvm::DenseMap<const clang::CompoundLiteralExpr *, Lvalue> literals_; ///< The hoisted ones.
  /// The lengths of variable-length arrays, and the left sides of `a ?: b`.
  llvm::DenseMap<const Expr *, ExprId> savedValues_;
  const Stmt *currentCode_ = nullptr; ///< Gives a position to the calls that the source omits.

  std::vector<Scope> scopes_ = std::vector<Scope>(1);
  std::uint32_t scope_ = 0;
  bool hasCleanups_ = false;
  bool testsOverflow_ = false;
  std::vector<Name> names_;
  std::set<std::pair<ir::FileId, std::uint32_t>> linesWithPoints_;
  Target break_, continue_;
  BlockId exit_ = none;
  llvm::DenseMap<const Stmt *, Target> labels_;
  llvm::DenseMap<std::uint32_t, BlockId> computedJumps_; ///< By scope.
  std::vector<std::pair<Target, const Stmt *>> pathsToLabels_;
};

} // namespace numan::frontend::c
