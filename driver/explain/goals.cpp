#include "explain/goals.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace numan::driver {
namespace {

using fixpoint::CheckKind;
using fixpoint::Failure;

/// The library's functions whose one integer of pointer width counts the bytes of their buffers.
constexpr std::string_view countingBytes[] = {"memcpy", "memmove", "memset",   "memcmp",    "read",
                                              "write",  "recv",    "snprintf", "vsnprintf", "send"};

bool hasCall(const std::string &text) {
  return std::ranges::adjacent_find(text, [](unsigned char a, char b) {
           return b == '(' && (std::isalnum(a) || a == '_');
         }) != text.end();
}

class GoalFinder {
public:
  GoalFinder(const CodeIndex &code, ir::SiteId site, const Failure &failure)
      : code_(code), program_(code.program), site_(program_.sites[site]),
        operation_(code.operations[site]), failure_(failure), speller_(code, CSpeller::Replaced) {}

  Goal find(CheckKind kind) {
    namePointer();
    switch (kind) {
    case CheckKind::Bounds:
      findBounds();
      break;
    case CheckKind::Assert:
      needs(site_.text, "the assertion holds");
      break;
    case CheckKind::DivZero:
      needs(compared(rightOperand(), "!= 0"), "the divisor is not zero");
      break;
    case CheckKind::Null:
      needs(goal_.pointer.empty() ? "" : goal_.pointer + " != NULL", "the pointer is not null");
      break;
    case CheckKind::Lifetime:
      needs("", pointer() + " points to memory that is still alive");
      break;
    case CheckKind::Overflow:
      needs("", (site_.text.empty() ? "the result" : '\'' + site_.text + '\'') + " fits its type");
      break;
    case CheckKind::Shift:
      findShift();
      break;
    }
    return std::move(goal_);
  }

private:
  void needs(const std::string &condition, const std::string &otherwise) {
    goal_.condition = condition;
    goal_.text = "that " + (condition.empty() ? otherwise : condition);
  }

  std::string pointer() const {
    return goal_.pointer.empty() ? "the pointer" : '\'' + goal_.pointer + '\'';
  }

  /// Fit to stand beside a comparison; empty if it can't be quoted.
  std::string quote(ir::ExprId id) {
    const CText text = id == ir::none ? CText{"..."} : speller_.spell(id);
    return text.isQuotable() ? text.operand(CText::comparison + 1) : "";
  }

  static std::string compared(const std::string &left, const std::string &rest) {
    return left.empty() ? "" : left + ' ' + rest;
  }

  std::string rightOperand() {
    return operation_.arithmetic == ir::none
               ? ""
               : quote(program_.exprs[operation_.arithmetic].operands[1]);
  }

  /// The source's own words, unless they have a side effect, as `d++` has, a cast or a macro.
  void namePointer() {
    goal_.pointer = site_.subject;
    const auto has = [](const std::string &text, const char *part) {
      return text.find(part) != text.npos;
    };
    const bool changes = has(site_.subject, "++") || has(site_.subject, "--");
    if (operation_.pointer == ir::none ||
        !(changes || site_.subject.empty() || has(site_.subject, "(")))
      return;
    const std::string base = quote(addressOf(program_, operation_.pointer).base);
    if (changes || (!base.empty() && !has(base, "__")))
      goal_.pointer = base;
  }

  void findShift() {
    const std::string count = rightOperand();
    needs("", "the shift is defined");
    if (count.empty())
      return;
    const ir::Expr &shift = program_.exprs[operation_.arithmetic];
    const bool checksResult = shift.op == ir::Op::Shl && shift.id == 1;
    if (program_.exprs[shift.operands[1]].op != ir::Op::Constant)
      needs("", fmt::format("0 <= {} < {}{}", count, shift.type.bits,
                            checksResult ? " and the result fits" : ""));
    else if (checksResult)
      needs("", "the shifted value is not negative, and the result fits");
  }

  /// `low <= index < limit`, without the side that is known.
  void needsWithin(ir::ExprId indexId, const std::string &limit, bool mayBeLow, bool mayBeHigh) {
    const std::string index = quote(indexId);
    if (index.empty() || limit.empty())
      return;
    if (mayBeLow && mayBeHigh) {
      goal_.text = fmt::format("that 0 <= {} < {}", index, limit);
      goal_.condition = fmt::format("0 <= {0} && {0} < {1}", index, limit);
    } else {
      needs(mayBeLow ? index + " >= 0" : index + " < " + limit, "");
    }
    if (hasCall(index))
      goal_.condition.clear(); // Another call would give another value.
    const ir::Expr *expr = &program_.exprs[indexId];
    while (expr->op == ir::Op::ZExt)
      expr = &program_.exprs[expr->operands[0]];
    if (expr->op == ir::Op::Sub && expr->site == ir::none && !expr->type.isSigned)
      goal_.difference = speller_.spell(indexId).text;
  }

  void findIndex() {
    needs("", "the index is within the array");
    const auto mayBeIt = [&](ir::ExprId id) {
      const ir::Expr &bound = program_.exprs[program_.exprs[id].operands[1]];
      return bound.op != ir::Op::Constant || bound.value == failure_.size.lo;
    };
    std::vector<ir::ExprId> candidates;
    std::ranges::copy_if(operation_.indices, std::back_inserter(candidates), mayBeIt);
    if (candidates.empty())
      return;
    goal_.index = candidates[0];
    const auto [index, bound, unused] = program_.exprs[goal_.index].operands;
    const bool isOpenEnded = failure_.size.lo >= INT32_MAX - 1;
    needsWithin(index, isOpenEnded ? "the array's length" : quote(bound), failure_.offset.lo < 0,
                failure_.offset.hi >= failure_.size.lo);
    if (candidates.size() > 1)
      needs("", "each index is within its dimension");
    else if (isOpenEnded && failure_.offset.hi >= failure_.size.lo)
      goal_.condition.clear();
  }

  void findArgument() {
    const ir::Function *callee = code_.calleeOf(*operation_.call);
    const std::string name = callee ? '\'' + callee->name + '\'' : "the callee";
    needs("", name + " stays within " + (goal_.pointer.empty() ? "its object" : pointer()));
    if (!callee)
      return;
    for (const ir::Precondition &precondition : callee->preconditions)
      if (precondition.argument == operation_.argument && !precondition.isNullCheck)
        return needs("", fmt::format("{}, which {} requires", precondition.text, name));
    if (goal_.pointer.empty() || std::ranges::count(countingBytes, callee->name) == 0)
      return;
    for (const ir::ExprId argument : operation_.call->arguments)
      if (const ir::Type type = program_.exprs[argument].type;
          type.kind == ir::Type::Int && type.bits == program_.pointerBits && !type.isSigned) {
        if (const std::string count = quote(argument); !count.empty())
          needs("", fmt::format("{} has room for {} bytes", pointer(), count));
        return;
      }
  }

  void findBounds() {
    if (failure_.kind == Failure::Index)
      return findIndex();
    goal_.lacksObject =
        failure_.kind == Failure::UnknownObject || failure_.kind == Failure::Garbage;
    if (failure_.kind == Failure::UnknownObject) {
      goal_.text = "which object " + pointer() + " points to";
      return;
    }
    if (failure_.kind == Failure::Garbage)
      return needs("", pointer() + " is set");
    if (operation_.call)
      return findArgument();
    needs("", "the access stays within its object");
    if (operation_.pointer == ir::none || goal_.pointer.empty())
      return;
    // Only for `pointer[index]`.
    const Address address = addressOf(program_, operation_.pointer);
    if (address.terms.size() != 1 || address.offset != 0 || address.terms[0].scale < 0 ||
        quote(address.base) != goal_.pointer)
      return;
    needsWithin(address.terms[0].index, "len(" + goal_.pointer + ')',
                failure_.offset.lo<0, failure_.offset.hi + failure_.length.hi> failure_.size.lo);
    if (const std::size_t at = goal_.condition.rfind("< len("); at != std::string::npos)
      goal_.condition.insert(at + 2, "numan_");
  }

  const CodeIndex &code_;
  const ir::Program &program_;
  const ir::Site &site_;
  const Operation &operation_;
  const Failure &failure_;
  CSpeller speller_;
  Goal goal_;
};

} // namespace

Goal goalOf(const CodeIndex &code, ir::SiteId site, CheckKind kind, const Failure &failure) {
  return GoalFinder(code, site, failure).find(kind);
}

} // namespace numan::driver
