// Finds the bounds checks that repeat earlier ones, by a dataflow analysis of available
// expressions. It knows nothing of what an address is, so it serves where the pointer's object is
// unknown.
#include "flow/walk.h"
#include "numan/fixpoint/contracts.h"

#include <algorithm>
#include <set>
#include <utility>

namespace numan::fixpoint {
namespace {

using ir::Op;

/// Numbers the expressions, alike if they are spelt alike.
class Spellings {
public:
  struct Spelling {
    std::set<ir::VarId> variables;
    bool readsMemory = false, isArbitrary = false;
  };

  explicit Spellings(const ir::Program &program) : program_(program) {}
  const Spelling &operator[](std::uint32_t number) const { return all_[number]; }

  std::uint32_t numberOf(ir::ExprId id) {
    if (id == ir::none)
      return ir::none;
    if (const auto known = byExpr_.find(id); known != byExpr_.end())
      return known->second;
    const ir::Expr &expr = program_.exprs[id];
    std::array<std::uint32_t, 3> operands{};
    std::ranges::transform(expr.operands, operands.begin(),
                           [&](ir::ExprId operand) { return numberOf(operand); });
    const auto [at, isNew] = byShape_.try_emplace(
        {expr.op, expr.type.kind, expr.type.bits, operands, expr.id, expr.value}, all_.size());
    if (isNew)
      all_.push_back(describe(expr, operands));
    return byExpr_[id] = at->second;
  }

private:
  using Shape = std::tuple<Op, ir::Type::Kind, std::uint32_t, std::array<std::uint32_t, 3>,
                           std::uint32_t, ir::Int128>;

  Spelling describe(const ir::Expr &expr, const std::array<std::uint32_t, 3> &operands) const {
    Spelling own{{},
                 expr.op == Op::Load,
                 expr.op == Op::Unknown || expr.op == Op::VolatileLoad ||
                     expr.op == Op::FloatConstant};
    if (expr.op == Op::Var)
      own.variables.insert(expr.id);
    for (const std::uint32_t operand : operands)
      if (operand != ir::none) {
        own.variables.insert(all_[operand].variables.begin(), all_[operand].variables.end());
        own.readsMemory |= all_[operand].readsMemory;
        own.isArbitrary |= all_[operand].isArbitrary;
      }
    return own;
  }

  const ir::Program &program_;
  std::vector<Spelling> all_;
  std::map<ir::ExprId, std::uint32_t> byExpr_;
  std::map<Shape, std::uint32_t> byShape_;
};

class Repeats {
public:
  Repeats(const ir::Program &program, const ir::Function &function,
          std::map<ir::SiteId, bool> &isRepeat)
      : program_(program), function_(function), spellings_(program), isRepeat_(isRepeat) {}

  /// What is known only shrinks, so a check that repeats at every visit does so at the last.
  void run() {
    std::vector<std::optional<Checked>> atStart(function_.blocks.size());
    atStart.front().emplace();
    for (std::set<ir::BlockId> pending{0}; !pending.empty();) {
      const ir::BlockId id = pending.extract(pending.begin()).value();
      const ir::Block &block = function_.blocks[id];
      checked_ = *atStart[id];
      for (const ir::Statement &statement : block.statements)
        execute(statement);
      evaluate(block.terminator.value);
      for (const ir::BlockId target : block.terminator.targets)
        if (keepCommon(atStart[target]))
          pending.insert(target);
    }
  }

private:
  /// By the spelling of an address: the bytes around it that lie in its object. By that of an
  /// index: that it is in range.
  using Checked = std::map<std::uint32_t, std::pair<ir::Int128, ir::Int128>>;

  /// Says whether `known` changed.
  bool keepCommon(std::optional<Checked> &known) const {
    Checked common;
    for (const auto &[spelling, bytes] : known ? *known : checked_)
      if (const auto at = checked_.find(spelling); at != checked_.end()) {
        const std::pair both(std::max(bytes.first, at->second.first),
                             std::min(bytes.second, at->second.second));
        if (both.first < both.second)
          common[spelling] = both;
      }
    return std::exchange(known, common) != common;
  }

  void check(ir::SiteId site, ir::ExprId id, ir::Int128 size) {
    constexpr std::size_t mostChecked = 48;
    if (site == ir::none)
      return;
    ir::Int128 first = 0;
    for (; program_.exprs[id].op == Op::PtrAdd; id = program_.exprs[id].operands[0]) {
      const ir::Expr &bytes = program_.exprs[program_.exprs[id].operands[1]];
      if (bytes.op != Op::Constant || bytes.value > INT32_MAX)
        break;
      first += bytes.value;
    }
    const std::uint32_t spelling = spellings_.numberOf(id);
    const auto at = checked_.find(spelling);
    const bool isKnown = at != checked_.end();
    isRepeat_.try_emplace(site, true).first->second &=
        isKnown && at->second.first <= first && first + size <= at->second.second;
    if (isKnown)
      at->second = {std::min(at->second.first, first), std::max(at->second.second, first + size)};
    else if (!spellings_[spelling].isArbitrary && checked_.size() < mostChecked)
      checked_[spelling] = {first, first + size};
  }

  void evaluate(ir::ExprId id) {
    if (id == ir::none)
      return;
    const ir::Expr &expr = program_.exprs[id];
    for (const ir::ExprId operand : expr.operands)
      evaluate(operand);
    if (expr.op == Op::Load || expr.op == Op::VolatileLoad)
      check(expr.site, expr.operands[0], (expr.type.bits + 7) / 8);
    else if (expr.op == Op::Index)
      check(expr.site, id, 1);
  }

  template <class F> void forget(F &&isStale) {
    std::erase_if(checked_, [&](const auto &entry) { return isStale(spellings_[entry.first]); });
  }

  void execute(const ir::Statement &statement) {
    forEachRoot(program_, statement, [&](ir::ExprId root) { evaluate(root); });
    if (statement.kind == ir::Statement::Store)
      check(statement.site, statement.address, (program_.exprs[statement.value].type.bits + 7) / 8);
    if (statement.kind == ir::Statement::Store || statement.kind == ir::Statement::Call)
      forget([](const Spellings::Spelling &spelling) { return spelling.readsMemory; });
    if (statement.kind == ir::Statement::Allocate)
      forget([&](const Spellings::Spelling &) {
        return program_.objects[statement.id].size == ir::Object::unknownSize;
      });
    if (statement.kind == ir::Statement::Call)
      noteCall(program_.calls[statement.id]);
    forEachAssigned(program_, statement, [&](ir::VarId variable) {
      forget([&](const Spellings::Spelling &spelling) {
        return spelling.variables.contains(variable);
      });
    });
  }

  void noteCall(const ir::Call &call) {
    for (const ir::SiteId site : call.argumentSites)
      isRepeat_[site] = false;
    if (const ir::FunctionId callee = directCallee(program_, call);
        callee != ir::none && program_.functions[callee].returnsTwice)
      checked_.clear();
  }

  const ir::Program &program_;
  const ir::Function &function_;
  Spellings spellings_;
  std::map<ir::SiteId, bool> &isRepeat_;
  Checked checked_;
};

} // namespace

std::vector<ir::SiteId> repeatedAccesses(const ir::Program &program) {
  std::map<ir::SiteId, bool> isRepeat;
  for (const ir::Function &function : program.functions)
    if (!function.blocks.empty())
      Repeats(program, function, isRepeat).run();
  std::vector<ir::SiteId> sites;
  for (const auto &[site, repeats] : isRepeat)
    if (repeats)
      sites.push_back(site);
  return sites;
}

} // namespace numan::fixpoint
