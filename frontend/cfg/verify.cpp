// Checks what program.h promises of a Program.
#include "cfg/expressions.h"
#include "numan/frontend/load.h"

#include <fmt/core.h>

#include <algorithm>

namespace numan::frontend {
namespace {

using ir::Statement;
using ir::Terminator;
using ir::Type;

class Verifier {
public:
  explicit Verifier(const ir::Program &program) : program_(program) {}

  std::vector<std::string> run() {
    for (ExprId id = 0; id < program_.exprs.size() && faults_.empty(); ++id) {
      where_ = fmt::format("expression {}", id);
      verifyExpr(program_.exprs[id], id);
    }
    if (!faults_.empty())
      return faults_; // The rest relies on well-formed expressions.
    for (const ir::Object &object : program_.objects)
      verifyObject(object);
    for (const ir::Site &site : program_.sites) {
      where_ = fmt::format("site '{}'", site.text);
      require(site.function < program_.functions.size(), "has no function");
      require(site.position.file < program_.files.size(), "has no file");
    }
    for (function_ = 0; function_ < program_.functions.size(); ++function_)
      verifyFunction(program_.functions[function_]);
    return faults_;
  }

private:
  /// What is known of a whole tree.
  struct Summary {
    unsigned depth = 1;
    bool hasCheck = false;
    FunctionId function = none; ///< The owner of its variables and sites.
  };

  bool require(bool holds, const char *fault) {
    if (!holds)
      faults_.push_back(where_ + " " + fault);
    return holds;
  }

  Type typeOf(ExprId id) const { return id == none ? Type{Type::Int} : program_.exprs[id].type; }
  bool isOffset(Type type) const {
    return type.kind == Type::Int && type.bits == program_.pointerBits;
  }
  static bool isCondition(Type type) { return haveSameShape(type, conditionType); }

  bool isWellTyped(const ir::Expr &expr) const {
    const Type type = expr.type, a = typeOf(expr.operands[0]), b = typeOf(expr.operands[1]);
    const bool isNumber = type.kind == Type::Int || type.kind == Type::Math;
    const bool isResize = type.kind == Type::Int && a.kind == Type::Int && a.bits > 0;
    switch (expr.op) {
    case Op::Constant:
      return type.kind != Type::Float;
    case Op::FloatConstant:
      return type.kind == Type::Float;
    case Op::Unknown:
      return true;
    case Op::Var:
      return expr.id < program_.variables.size() && type == program_.variables[expr.id].type;
    case Op::Address:
      return type.kind == Type::Pointer && expr.id < program_.objects.size();
    case Op::Function:
      return type.kind == Type::Pointer && expr.id < program_.functions.size();
    case Op::Load:
    case Op::VolatileLoad:
      return a.kind == Type::Pointer && type.bits % 8 == 0;
    case Op::Index:
      return isOffset(type) && isOffset(a) && isOffset(b) && expr.site != none;
    case Op::Shl:
    case Op::LShr:
    case Op::AShr:
      return isNumber && haveSameShape(type, a) && b.kind == Type::Int;
    case Op::ZExt:
    case Op::SExt:
      return isResize && type.bits > a.bits;
    case Op::Trunc:
      return isResize && type.bits < a.bits;
    case Op::Eq:
    case Op::Ne:
    case Op::SLt:
    case Op::SLe:
    case Op::ULt:
    case Op::ULe:
    case Op::FCompare:
      return isCondition(type) && haveSameShape(a, b) &&
             (a.kind == Type::Float) == (expr.op == Op::FCompare);
    case Op::Select:
      return isCondition(a) && haveSameShape(type, b) &&
             haveSameShape(type, typeOf(expr.operands[2])) &&
             !summaries_[expr.operands[1]].hasCheck && !summaries_[expr.operands[2]].hasCheck;
    case Op::FAdd:
    case Op::FSub:
    case Op::FMul:
    case Op::FDiv:
      return type.kind == Type::Float && haveSameShape(type, a) && haveSameShape(type, b);
    case Op::FNeg:
    case Op::FConvert:
      return type.kind == Type::Float && a.kind == Type::Float;
    case Op::SIntToFloat:
    case Op::UIntToFloat:
      return type.kind == Type::Float && a.kind == Type::Int;
    case Op::FloatToSInt:
    case Op::FloatToUInt:
      return type.kind == Type::Int && a.kind == Type::Float;
    case Op::PtrAdd:
      return type.kind == Type::Pointer && a.kind == Type::Pointer && isOffset(b);
    case Op::PtrToInt:
    case Op::BytesLeft:
      return isOffset(type) && a.kind == Type::Pointer;
    case Op::IntToPtr:
      return type.kind == Type::Pointer && isOffset(a);
    default:
      return isNumber && haveSameShape(type, a) && haveSameShape(type, b);
    }
  }

  void verifyExpr(const ir::Expr &expr, ExprId id) {
    Summary summary{1, expr.site != none};
    const auto belongsTo = [&](FunctionId owner) {
      require(owner == none || summary.function == none || owner == summary.function,
              "mixes functions");
      summary.function = std::min(summary.function, owner);
    };
    for (ExprId operand : expr.operands) {
      if (operand == none)
        continue;
      if (!require(operand < id, "comes before its operand"))
        return;
      summary.depth = std::max(summary.depth, summaries_[operand].depth + 1);
      summary.hasCheck |= summaries_[operand].hasCheck;
      belongsTo(summaries_[operand].function);
    }
    require(summary.depth <= ir::maxExprDepth, "is too deep");
    require(expr.type.bits > 0 || expr.type.kind == Type::Math, "has no bits");
    if (!isWellTyped(expr))
      faults_.push_back(where_ + " is ill-typed");
    else if (expr.op == Op::Var)
      belongsTo(program_.variables[expr.id].function);
    if (expr.site != none && require(expr.site < program_.sites.size(), "has a bad site"))
      belongsTo(program_.sites[expr.site].function);
    summaries_.push_back(summary);
  }

  void verifyObject(const ir::Object &object) {
    where_ = fmt::format("object '{}'", object.name);
    const bool isLocal = object.kind == ir::Object::Stack || object.kind == ir::Object::Alloca;
    require(isLocal == (object.function != none), "has the wrong owner");
    std::uint64_t end = 0;
    for (const ir::Initializer &run : object.initializers) {
      if (!require(run.value < summaries_.size(), "has an initializer without a value"))
        return;
      const Summary &summary = summaries_[run.value];
      require(!summary.hasCheck && summary.function == none, "has a non-constant initializer");
      require(run.offset >= end && run.count > 0, "has initializers out of order");
      end = run.offset + run.count * (typeOf(run.value).bits / 8);
    }
    require(end <= object.size, "is smaller than its initializers");
  }

  bool isOwnExpr(ExprId id) const {
    return id < summaries_.size() &&
           (summaries_[id].function == none || summaries_[id].function == function_);
  }
  bool isOwnCondition(ExprId id) const { return isOwnExpr(id) && isCondition(typeOf(id)); }
  template <class Table> bool isOwn(const Table &table, std::uint32_t id) const {
    return id < table.size() && table[id].function == function_;
  }

  bool isWellFormed(const ir::Call &call) const {
    return isOwnExpr(call.callee) && typeOf(call.callee).kind == Type::Pointer &&
           isOwn(program_.sites, call.site) && call.argumentSites.size() == call.arguments.size() &&
           std::ranges::all_of(call.arguments, [&](ExprId id) { return isOwnExpr(id); }) &&
           std::ranges::all_of(call.results, [&](VarId v) { return isOwn(program_.variables, v); });
  }

  bool isWellFormed(const Statement &statement) const {
    const std::uint32_t id = statement.id;
    switch (statement.kind) {
    case Statement::Assign:
      return isOwn(program_.variables, id) && isOwnExpr(statement.value) &&
             haveSameShape(program_.variables[id].type, typeOf(statement.value));
    case Statement::Store:
      return isOwnExpr(statement.value) && typeOf(statement.value).bits % 8 == 0 &&
             isOwnExpr(statement.address) && typeOf(statement.address).kind == Type::Pointer;
    case Statement::Evaluate:
      return isOwnExpr(statement.value);
    case Statement::Assume:
      return isOwnCondition(statement.value);
    case Statement::Assert:
      return isOwnCondition(statement.value) && isOwn(program_.sites, statement.site);
    case Statement::Call:
      return id < program_.calls.size() && isWellFormed(program_.calls[id]);
    case Statement::Allocate:
      return isOwn(program_.objects, id) && isOwnExpr(statement.value) &&
             isOffset(typeOf(statement.value));
    case Statement::Release:
      return isOwn(program_.objects, id);
    default:
      return isOwn(program_.points, id);
    }
  }

  bool isWellFormed(const Terminator &end) const {
    switch (end.kind) {
    case Terminator::Branch:
      return isOwnCondition(end.value) && end.targets.size() == 2;
    case Terminator::Switch:
      return isOwnExpr(end.value) && end.targets.size() == end.cases.size() + 1;
    default:
      return end.kind == Terminator::Goto || end.targets.empty();
    }
  }

  void verifyFunction(const ir::Function &function) {
    where_ = fmt::format("function '{}'", function.name);
    for (const auto *list : {&function.parameters, &function.results})
      for (VarId id : *list)
        require(isOwn(program_.variables, id), "has another's parameter or result");
    for (const ir::Precondition &precondition : function.preconditions)
      require(isOwnCondition(precondition.condition) &&
                  !summaries_[precondition.condition].hasCheck,
              "has a bad precondition");
    for (BlockId id = 0; id < function.blocks.size(); ++id) {
      const ir::Block &block = function.blocks[id];
      where_ = fmt::format("block {} of '{}'", id, function.name);
      for (const Statement &statement : block.statements)
        require(isWellFormed(statement), "has a bad statement");
      require(isWellFormed(block.terminator), "has a bad terminator");
      for (BlockId target : block.terminator.targets)
        require(target > 0 && target < function.blocks.size(), "has a bad target");
    }
  }

  const ir::Program &program_;
  std::vector<Summary> summaries_;
  FunctionId function_ = none;
  std::string where_;
  std::vector<std::string> faults_;
};

} // namespace

std::vector<std::string> verify(const ir::Program &program) { return Verifier(program).run(); }

} // namespace numan::frontend
