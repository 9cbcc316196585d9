#include "flow/member_links.h"

#include "flow/walk.h"

#include <llvm/ADT/EquivalenceClasses.h>

namespace numan::fixpoint {
namespace {

/// Finds the links that one function makes.
class Linker {
public:
  Linker(const ir::Program &program, MemberLinks &found) : program_(program), found_(found) {}

  void run(const ir::Function &function) {
    for (const ir::Block &block : function.blocks) {
      for (const ir::Statement &statement : block.statements)
        visit(statement);
      const Leaves tested = leavesOf(block.terminator.value);
      for (const ir::Int128 constant : block.terminator.cases)
        noteConstant(tested, constant, &MemberLinks::Use::constants);
    }
    std::map<std::pair<Node, ir::CTypeId>, std::vector<MemberPlace>> groups;
    for (const auto &[member, node] : nodes_)
      groups[{linked_.getOrInsertLeaderValue(node), member.record}].push_back(member);
    for (const auto &[key, members] : groups)
      for (const MemberPlace &a : members)
        for (const MemberPlace &b : members)
          if (a != b)
            ++found_.links[{a, b}];
  }

private:
  /// A variable by its id, or a member by a number past those.
  using Node = std::size_t;
  using Leaves = std::vector<Node>;

  Node nodeOf(const MemberPlace &member) {
    const auto [at, isNew] =
        nodes_.try_emplace(member, program_.variables.size() + members_.size());
    if (isNew)
      members_.push_back(member);
    return at->second;
  }
  MemberLinks::Use *useOf(const Leaves &leaves) {
    return leaves.size() == 1 && leaves.front() >= program_.variables.size()
               ? &found_.uses[members_[leaves.front() - program_.variables.size()]]
               : nullptr;
  }
  void link(const Leaves &leaves) {
    for (const Node node : leaves)
      linked_.unionSets(leaves.front(), node);
    const std::size_t first = program_.variables.size();
    for (const Node a : leaves)
      for (const Node b : leaves)
        if (a != b && std::min(a, b) >= first)
          found_.closeLinks.emplace(members_[a - first], members_[b - first]);
  }
  static Leaves both(Leaves a, const Leaves &b) {
    a.insert(a.end(), b.begin(), b.end());
    return a;
  }
  void noteConstant(const Leaves &leaves, ir::Int128 constant,
                    std::set<Offset> MemberLinks::Use::*set) {
    constexpr ir::Int128 largest = 1 << 16;
    if (MemberLinks::Use *use = useOf(leaves); use && constant >= 0 && constant < largest)
      (use->*set).insert(static_cast<Offset>(constant));
  }

  /// The scalar member that is accessed, if it is one.
  Leaves access(ir::ExprId address, const ir::Type &type) {
    leavesOf(address);
    const auto member = found_.places.at(address, type);
    if (!member || program_.cTypes[member->field->type].kind == ir::CType::Array)
      return {};
    found_.scalarAt.emplace(address, *member);
    return {nodeOf(*member)};
  }

  Leaves leavesOfSum(const ir::Expr &expr) {
    Leaves pointer = leavesOf(expr.operands[0]);
    if (program_.exprs[expr.operands[1]].op == ir::Op::Constant)
      return pointer;
    if (const auto array = found_.places.arrayAt(expr.operands[0]))
      pointer = {nodeOf(*array)};
    link(both(pointer, leavesOf(scaledIndex(program_, expr.operands[1]).first)));
    return pointer;
  }

  void noteOperands(const ir::Expr &expr, const Leaves &own, const ir::Expr &other) {
    if (other.op == ir::Op::Constant && (expr.op == ir::Op::Eq || expr.op == ir::Op::Ne))
      noteConstant(own, other.value, &MemberLinks::Use::constants);
    else if (other.op == ir::Op::Constant && expr.op == ir::Op::Mul)
      noteConstant(own, other.value, &MemberLinks::Use::multiples);
    else if (MemberLinks::Use *use = useOf(own); use && expr.op == ir::Op::Mul)
      use->isFactor = true;
  }

  /// What the value is made from. Links what meets on the way.
  Leaves leavesOf(ir::ExprId id) {
    if (id == ir::none)
      return {};
    const ir::Expr &expr = program_.exprs[id];
    if (expr.op == ir::Op::Var)
      return {expr.id};
    if (expr.op == ir::Op::PtrAdd)
      return leavesOfSum(expr);
    if (expr.op == ir::Op::Load || expr.op == ir::Op::VolatileLoad) {
      Leaves member = access(expr.operands[0], expr.type);
      if (MemberLinks::Use *use = useOf(member))
        (expr.op == ir::Op::Load ? use->isRead : use->isVolatile) = true;
      return member;
    }
    const Leaves left = leavesOf(expr.operands[0]), right = leavesOf(expr.operands[1]);
    if (expr.operands[1] != ir::none) {
      noteOperands(expr, left, program_.exprs[expr.operands[1]]);
      noteOperands(expr, right, program_.exprs[expr.operands[0]]);
    }
    if (!isComparison(expr.op))
      return both(both(left, right), leavesOf(expr.operands[2]));
    link(both(left, right));
    return {};
  }

  void visit(const ir::Statement &statement) {
    Leaves met = leavesOf(statement.value);
    if (statement.kind == ir::Statement::Assign) {
      found_.places.noteAssignment(statement.id, statement.value);
      met.push_back(statement.id);
    } else if (statement.kind == ir::Statement::Store) {
      const ir::Expr &value = program_.exprs[statement.value];
      const Leaves member = access(statement.address, value.type);
      if (value.op == ir::Op::Constant)
        noteConstant(member, value.value, &MemberLinks::Use::constants);
      met = both(met, member);
    } else if (statement.kind == ir::Statement::Call) {
      const ir::Call &call = program_.calls[statement.id];
      leavesOf(call.callee);
      met.assign(call.results.begin(), call.results.end());
      for (const ir::ExprId argument : call.arguments) {
        const Leaves leaves = leavesOf(argument);
        const auto array = program_.exprs[argument].op == ir::Op::PtrAdd
                               ? found_.places.arrayAt(argument)
                               : std::nullopt;
        met = both(met, array ? Leaves{nodeOf(*array)} : leaves);
      }
    }
    link(met);
  }

  const ir::Program &program_;
  MemberLinks &found_;
  std::map<MemberPlace, Node> nodes_;
  std::vector<MemberPlace> members_;
  llvm::EquivalenceClasses<Node> linked_;
};

} // namespace

MemberLinks::MemberLinks(const ir::Program &program, bool isOfGlobals)
    : places(program, isOfGlobals) {
  for (const ir::Function &function : program.functions)
    Linker(program, *this).run(function);
}

} // namespace numan::fixpoint
