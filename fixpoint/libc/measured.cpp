#include "libc/measured.h"

#include "flow/walk.h"
#include "semantics/memory.h"

#include <algorithm>
#include <set>

namespace numan::fixpoint {
namespace {

Dim dimOfCall(Pass &pass, ir::SiteId site) {
  return pass.names.ghost(std::uint64_t(1) << 61 | site);
}

/// Whether the two have the same value in any state.
bool areAlike(const ir::Program &program, ir::ExprId first, ir::ExprId second) {
  if (first == ir::none || second == ir::none)
    return first == second;
  const ir::Expr &a = program.exprs[first], &b = program.exprs[second];
  return a.op == b.op && a.op != ir::Op::Unknown && a.op != ir::Op::VolatileLoad &&
         a.type == b.type && a.id == b.id && a.value == b.value && a.real == b.real &&
         std::ranges::equal(a.operands, b.operands,
                            [&](ir::ExprId x, ir::ExprId y) { return areAlike(program, x, y); });
}

const LibraryModel *modelOf(const Pass &pass, const ir::Call &call) {
  const ir::FunctionId callee = directCallee(pass.program, call);
  const LibraryModel *model = callee == ir::none ? nullptr : pass.index.functions[callee].model;
  return model && model->accepts(pass.program, call) ? model : nullptr;
}

bool isStrlen(const LibraryModel *model) { return model && model->names == "strlen"; }

using Watched = std::span<const ir::ExprId>;

/// Whether the statement may change the value of an expression, or any memory that exists.
bool mayDisturb(const Pass &pass, const ir::Statement &statement, Watched watched) {
  bool disturbs =
      statement.kind == ir::Statement::Store || statement.kind == ir::Statement::Release;
  for (const ir::ExprId id : watched)
    forEachNode(pass.program, id, [&](const ir::Expr &expr) {
      if (expr.op == ir::Op::Var)
        forEachAssigned(pass.program, statement,
                        [&](ir::VarId assigned) { disturbs |= expr.id == assigned; });
      disturbs |= statement.kind == ir::Statement::Allocate && expr.op == ir::Op::Address &&
                  expr.id == statement.id;
    });
  if (statement.kind != ir::Statement::Call)
    return disturbs;
  const LibraryModel *model = modelOf(pass, pass.program.calls[statement.id]);
  const bool takesOnlyNumbers =
      model && model->signature.find_first_not_of('i') == std::string_view::npos;
  return disturbs ||
         !(isStrlen(model) || (takesOnlyNumbers && model->has(LibraryModel::allocates)));
}

/// Walks back from a call to the nearest wanted statement on each path.
class Lookback {
public:
  using Wanted = std::function<bool(const ir::Statement &)>;

  Lookback(Pass &pass, Watched watched, Wanted isWanted)
      : pass_(pass), watched_(watched), isWanted_(std::move(isWanted)) {}

  /// Empty unless every path has one, with nothing after it that disturbs what is watched.
  std::vector<const ir::Statement *> from(ir::SiteId site) {
    const ir::FunctionId owner = pass_.program.sites[site].function;
    if (owner == ir::none)
      return {};
    const std::vector<ir::Block> &blocks = pass_.program.functions[owner].blocks;
    pass_.work += pass_.index.functions[owner].size / cost::scannedStatements;
    for (ir::BlockId id = 0; id < blocks.size(); ++id)
      for (std::size_t index = 0; index < blocks[id].statements.size(); ++index)
        if (const ir::Statement &statement = blocks[id].statements[index];
            statement.kind == ir::Statement::Call &&
            pass_.program.calls[statement.id].site == site && !search(blocks, id, index))
          return {};
    return std::move(found_);
  }

private:
  bool search(const std::vector<ir::Block> &blocks, ir::BlockId id, std::size_t end) {
    constexpr std::size_t mostBlocks = 8;
    for (std::size_t index = end; index-- > 0;) {
      const ir::Statement &statement = blocks[id].statements[index];
      if (isWanted_(statement)) {
        found_.push_back(&statement);
        return true;
      }
      if (mayDisturb(pass_, statement, watched_))
        return false;
    }
    for (ir::BlockId other = 0; other < blocks.size(); ++other)
      if (std::ranges::count(blocks[other].terminator.targets, id) && seen_.insert(other).second &&
          (seen_.size() > mostBlocks || !search(blocks, other, blocks[other].statements.size())))
        return false;
    return id != 0;
  }

  Pass &pass_;
  const Watched watched_;
  const Wanted isWanted_;
  std::set<ir::BlockId> seen_;
  std::vector<const ir::Statement *> found_;
};

/// The site of the one call that has measured the expressions on every path to the site, or none.
ir::SiteId measurementBefore(Pass &pass, ir::SiteId site, Watched watched,
                             const std::function<bool(const ir::Call &)> &measures) {
  const auto found = Lookback(pass, watched, [&](const ir::Statement &statement) {
                       if (statement.kind != ir::Statement::Call)
                         return false;
                       const ir::Call &call = pass.program.calls[statement.id];
                       bool changesThem = false;
                       for (const ir::ExprId id : watched)
                         forEachVariable(pass.program, id, [&](ir::VarId used) {
                           changesThem |= std::ranges::count(call.results, used) > 0;
                         });
                       return !changesThem && measures(call);
                     }).from(site);
  return found.size() == 1 ? pass.program.calls[found.front()->id].site : ir::none;
}

bool isStrtok(const LibraryModel *model) { return model && model->names.starts_with("strtok"); }

/// Whether the argument is a variable that holds null, or what strtok has just returned.
bool isToken(LibraryCall &call) {
  Pass &pass = call.step.pass;
  const ir::ExprId argument = call.expression(0);
  const ir::Expr &pointer = pass.program.exprs[argument];
  const ir::FunctionId owner = pass.program.sites[call.site].function;
  if (pointer.op != ir::Op::Var || owner == ir::none ||
      std::ranges::none_of(pass.index.functions[owner].named, [&](ir::FunctionId id) {
        return isStrtok(pass.index.functions[id].model);
      }))
    return false;
  const auto givesToken = [&](const ir::Statement &statement) {
    if (statement.kind == ir::Statement::Assign) {
      const ir::Expr &value = pass.program.exprs[statement.value];
      return statement.id == pointer.id && value.op == ir::Op::Constant && value.value == 0;
    }
    return statement.kind == ir::Statement::Call &&
           isStrtok(modelOf(pass, pass.program.calls[statement.id])) &&
           std::ranges::count(pass.program.calls[statement.id].results, pointer.id) > 0;
  };
  return !Lookback(pass, {&argument, 1}, givesToken).from(call.site).empty();
}

/// The arguments from the format on, if it is a call of snprintf that writes nothing.
Watched measuredArguments(const Pass &pass, const ir::Call &call) {
  const LibraryModel *model = modelOf(pass, call);
  if (!model || model->names != "snprintf")
    return {};
  const ir::Expr &room = pass.program.exprs[call.arguments[1]];
  return room.op == ir::Op::Constant && room.value == 0 ? Watched(call.arguments).subspan(2)
                                                        : Watched();
}

bool lacksTerminator(LibraryCall &call, std::size_t index, const Operand &length) {
  Value pointer = call.pointer(index).value;
  pointer.mayBeNull = pointer.mayBeNearNull = false;
  return call.step.relates() && !length.range().isConstant() && !onlyRegion(call.step, pointer);
}

} // namespace

Operand rememberLength(LibraryCall &call, Operand length) {
  Step &step = call.step;
  if (!step.isOver() && length.range().mayBeZero() && length.range().hi() > 0 && isToken(call)) {
    assumeAtMost(step, Operand::constant(1), length);
    length.value.range = meet(length.range(), Range::atLeast(1));
  }
  if (step.isOver() || !step.state.relations)
    return length;
  const Dim dim = dimOfCall(step.pass, call.site);
  if (!lacksTerminator(call, 0, length)) {
    step.state.relations->forget(Variable(dim));
    return length;
  }
  assignDim(step, dim, length);
  return dimension(step, dim, length.range());
}

Operand recallLength(LibraryCall &call, std::size_t index, const Operand &length) {
  Step &step = call.step;
  if (length.form || !lacksTerminator(call, index, length))
    return length;
  const ir::ExprId pointer = call.expression(index);
  const ir::SiteId earlier =
      measurementBefore(step.pass, call.site, {&pointer, 1}, [&](const ir::Call &other) {
        return isStrlen(modelOf(step.pass, other)) &&
               areAlike(step.program, other.arguments[0], pointer);
      });
  return earlier == ir::none ? length
                             : dimension(step, dimOfCall(step.pass, earlier), length.range());
}

Operand measuredOutput(LibraryCall &call, std::size_t format, const Operand &length,
                       bool isRepeatable) {
  Step &step = call.step;
  Pass &pass = step.pass;
  const ir::FunctionId owner = step.program.sites[call.site].function;
  const auto isSnprintf = [&](ir::FunctionId id) {
    return step.program.functions[id].name == "snprintf";
  };
  if (step.isOver() || !step.state.relations || call.unit() != 1 || owner == ir::none ||
      std::ranges::none_of(pass.index.functions[owner].named, isSnprintf))
    return length;
  if (!measuredArguments(pass, call.statement()).empty()) {
    assignDim(step, dimOfCall(pass, call.site), length);
    return dimension(step, dimOfCall(pass, call.site), length.range());
  }
  if (!isRepeatable)
    return length;
  std::vector<ir::ExprId> printed;
  for (std::size_t index = format; index < call.count(); ++index)
    printed.push_back(call.expression(index));
  const ir::SiteId earlier =
      measurementBefore(pass, call.site, printed, [&](const ir::Call &other) {
        return std::ranges::equal(
            measuredArguments(pass, other), printed,
            [&](ir::ExprId a, ir::ExprId b) { return areAlike(step.program, a, b); });
      });
  return earlier == ir::none ? length : dimension(step, dimOfCall(pass, earlier), length.range());
}

} // namespace numan::fixpoint
