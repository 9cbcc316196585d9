#include "flow/index_arrays.h"

#include "flow/c_types.h"
#include "flow/walk.h"

namespace numan::fixpoint {
namespace {

class IndexScan {
public:
  IndexScan(const ir::Program &program, const MemberPlaces &places, IndexArrays &found)
      : program_(program), places_(places), found_(found) {}

  void run() {
    constexpr unsigned mostRounds = 4;
    for (unsigned round = 0; round < mostRounds && std::exchange(hasGrown_, false); ++round)
      forEachStatement([&](const ir::Statement &statement) { follow(statement); });
    for (const ir::Function &function : program_.functions) {
      for (const ir::Block &block : function.blocks) {
        for (const ir::Statement &statement : block.statements)
          note(statement, static_cast<ir::FunctionId>(&function - program_.functions.data()));
        noteNodes(block.terminator.value);
      }
      for (const ir::VarId result : function.results)
        if (program_.variables[result].type.kind == ir::Type::Pointer)
          found_.returned.merge(originsOfVariable(result));
    }
  }

private:
  /// Of a pointer, the members that it may be made from. Of an integer, those that it may be an
  /// element of.
  using Origins = std::set<MemberPlace>;

  template <class F> void forEachStatement(F &&visit) const {
    for (const ir::Function &function : program_.functions)
      for (const ir::Block &block : function.blocks)
        std::ranges::for_each(block.statements, visit);
  }

  Origins originsOfVariable(ir::VarId variable) const {
    const auto known = origins_.find(variable);
    return known == origins_.end() ? Origins() : known->second;
  }

  Origins originsOfLoad(const ir::Expr &load) const {
    if (load.type.kind == ir::Type::Pointer) {
      const auto member = places_.at(load.operands[0], load.type);
      return member && program_.cTypes[member->field->type].kind == ir::CType::Pointer
                 ? Origins{*member}
                 : Origins();
    }
    Origins arrays = originsOf(load.operands[0]);
    std::erase_if(arrays, [&](const MemberPlace &array) {
      const ir::CTypeId id = program_.cTypes[array.field->type].element;
      const ir::CType *element = id == ir::none ? nullptr : &program_.cTypes[id];
      return !element || element->size > 8 ||
             (element->kind != ir::CType::Signed && element->kind != ir::CType::Unsigned);
    });
    return arrays;
  }

  Origins originsOf(ir::ExprId id) const {
    const ir::Expr &expr = program_.exprs[withoutCasts(program_, id)];
    if (expr.op == ir::Op::Var)
      return originsOfVariable(expr.id);
    if (expr.op == ir::Op::Load)
      return originsOfLoad(expr);
    return expr.op == ir::Op::PtrAdd || expr.op == ir::Op::Index ? originsOf(expr.operands[0])
                                                                 : Origins();
  }

  void flow(const Origins &origins, ir::VarId variable) {
    constexpr std::size_t mostOrigins = 4;
    for (const MemberPlace &origin : origins)
      if (Origins &known = origins_[variable]; known.size() < mostOrigins)
        hasGrown_ |= known.insert(origin).second;
  }

  void follow(const ir::Statement &statement) {
    if (statement.kind == ir::Statement::Assign && statement.value != ir::none)
      flow(originsOf(statement.value), statement.id);
    // The array is often filled before the member gets it.
    if (statement.kind == ir::Statement::Store)
      if (const ir::Expr &value = program_.exprs[statement.value];
          value.op == ir::Op::Var && value.type.kind == ir::Type::Pointer)
        flow(originsOfLoad({.type = value.type, .operands = {statement.address}}), value.id);
    if (statement.kind != ir::Statement::Call)
      return;
    const ir::Call &call = program_.calls[statement.id];
    const ir::FunctionId callee = directCallee(program_, call);
    if (callee == ir::none)
      return;
    const ir::Function &function = program_.functions[callee];
    for (std::size_t at = 0; at < std::min(call.arguments.size(), function.parameters.size()); ++at)
      flow(originsOf(call.arguments[at]), function.parameters[at]);
    for (std::size_t at = 0; at < std::min(call.results.size(), function.results.size()); ++at)
      flow(originsOfVariable(function.results[at]), call.results[at]);
  }

  void noteNodes(ir::ExprId root) {
    forEachNode(program_, root, [&](const ir::Expr &expr) {
      if (expr.op == ir::Op::PtrAdd)
        for (const MemberPlace &array : originsOf(scaledIndex(program_, expr.operands[1]).first))
          for (const MemberPlace &other : originsOf(expr.operands[0]))
            if (other.record == array.record)
              found_.subscripted[array].insert(other);
      if (expr.op != ir::Op::Load || expr.type.kind != ir::Type::Pointer ||
          places_.at(expr.operands[0], expr.type))
        return;
      if (const ir::CTypeId type = places_.pointeeOf(expr.operands[0]).type;
          isBytes(program_, type) || isRecord(program_, type))
        found_.untypedReads.insert(
            static_cast<Offset>(splitAddress(program_, expr.operands[0]).second));
    });
  }

  /// Whether it is a constant with all the bits set.
  bool isMinusOne(ir::ExprId id, unsigned bits) const {
    const ir::Expr &expr = program_.exprs[withoutCasts(program_, id)];
    return expr.op == ir::Op::Constant && bits <= 64 && (expr.value + 1) % powerOfTwo(bits) == 0;
  }

  void note(const ir::Statement &statement, ir::FunctionId function) {
    forEachRoot(program_, statement, [&](ir::ExprId root) { noteNodes(root); });
    if (statement.kind == ir::Statement::Store) {
      const ir::Type &type = program_.exprs[statement.value].type;
      if (const auto member =
              type.kind == ir::Type::Pointer ? places_.at(statement.address, type) : std::nullopt)
        found_.givers[*member].insert(function);
      if (isMinusOne(statement.value, type.bits))
        found_.holdingMinusOne.merge(originsOf(statement.address));
      if (const ir::Expr &sum = program_.exprs[withoutCasts(program_, statement.value)];
          sum.op == ir::Op::Add && program_.exprs[sum.operands[1]].op == ir::Op::Constant &&
          program_.exprs[sum.operands[1]].value == 1)
        if (const auto member = places_.at(statement.address, type))
          found_.stepped.insert(*member);
    } else if (statement.kind == ir::Statement::Call) {
      const ir::Call &call = program_.calls[statement.id];
      if (const ir::FunctionId callee = directCallee(program_, call);
          callee != ir::none && program_.functions[callee].name == "memset" &&
          call.arguments.size() > 1 && isMinusOne(call.arguments[1], 8))
        found_.holdingMinusOne.merge(originsOf(call.arguments[0]));
    }
  }

  const ir::Program &program_;
  const MemberPlaces &places_;
  IndexArrays &found_;
  std::unordered_map<ir::VarId, Origins> origins_;
  bool hasGrown_ = true;
};

} // namespace

IndexArrays::IndexArrays(const ir::Program &program, const MemberPlaces &places) {
  IndexScan(program, places, *this).run();
}

} // namespace numan::fixpoint
