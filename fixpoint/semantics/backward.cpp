#include "semantics/backward.h"

#include "flow/walk.h"
#include "pass/scoped.h"
#include "semantics/access.h"
#include "semantics/condition.h"
#include "semantics/evaluate.h"
#include "semantics/memory.h"
#include "semantics/memos.h"
#include "semantics/sharing.h"
#include "semantics/truncation.h"
#include "value/floats.h"
#include "value/machine_range.h"
#include <functional>

namespace numan::fixpoint {
namespace {

using ir::Op;

bool isIdle(const Step &step, ir::ExprId id) {
  return id == ir::none || step.isPeeking || step.isOver();
}

using Narrowing = std::function<void(Value &)>;

/// Keeps the targets of the load's pointer that can hold a value which `narrow` leaves.
void filterTargets(Step &step, const ir::Expr &load, const Value &pointer,
                   const Narrowing &narrow) {
  constexpr std::size_t mostFiltered = 32;
  if (pointer.kind != Value::Address || pointer.targets.size() == 1 ||
      pointer.targets.size() > mostFiltered || (load.site == ir::none && !pointer.isAddress()))
    return;
  const Slots slots = Slots::over(pointer.range, sizeOf(load.type));
  std::vector<RegionId> kept;
  for (const RegionId id : pointer.targets) {
    const Region *region = step.region(id, Store::maskOf(slots));
    Value value = region ? region->contents.read(slots, load.type, step.pass.memory()) : Value();
    addExposed(step, value.targets);
    if (region)
      narrow(value);
    if (!value.isEmpty())
      kept.push_back(id);
  }
  if (!kept.empty() && kept.size() < pointer.targets.size())
    restrictTargets(step, load.operands[0], Targets(std::move(kept)));
}

/// Lets `narrow` shrink the value of a variable or a load. If it `mayExclude` values altogether,
/// that tells where they were not loaded from.
template <class F> void narrowLeaf(Step &step, ir::ExprId id, F &&narrow, bool mayExclude = false) {
  const ir::Expr &expr = step.program.exprs[id];
  const auto apply = [&](const Value &old, auto &&save) {
    Value value = old;
    narrow(value);
    if (value.isEmpty())
      step.end();
    else if (!(value == old))
      save(value);
  };
  if (const Spelling *bits = expr.op == Op::Trunc ? spellingOfBitField(step, id) : nullptr)
    if (const Memo *memo = step.state.memos.find(bits->number))
      apply(memo->value, [&](const Value &value) { step.state.memos[bits->number].value = value; });
  const auto narrowVariable = [&](ir::VarId variable) {
    const Value *known = step.state.variables.find(variable);
    apply(known ? *known : Value::any(step.program.variables[variable].type),
          [&](const Value &value) { step.state.variables[variable] = value; });
  };
  const ir::Expr *load = expr.op == Op::Load && expr.type.bits % 8 == 0 ? &expr : nullptr;
  if (expr.op == Op::Var) {
    narrowVariable(expr.id);
    step.state.memos.forEach([&](std::uint64_t, const Memo &memo) {
      load = memo.holder == expr.id ? &step.program.exprs[memo.held] : load;
    });
  }
  if (!load || step.isOver())
    return;
  if (const Spelling *spelling = spellingOfLoad(step, load->operands[0], load->type))
    if (const Memo *memo = step.state.memos.find(spelling->number)) {
      const ir::VarId holder = load == &expr ? memo->holder : ir::none;
      apply(memo->value,
            [&](const Value &value) { step.state.memos[spelling->number].value = value; });
      if (holder != ir::none)
        narrowVariable(holder);
    }
  if (step.isOver())
    return;
  const Value pointer = peek(step, load->operands[0]);
  if (mayExclude && step.pass.store)
    filterTargets(step, *load, pointer, narrow);
  const Region *region = onlyRegion(step, pointer);
  if (!region || !pointer.range.isConstant() || pointer.range.lo() < 0)
    return;
  const Slots slot = Slots::over(pointer.range, sizeOf(load->type));
  apply(region->contents.read(slot, load->type, step.pass.memory()), [&](const Value &value) {
    step.state.regions[pointer.targets.front()].contents.write(slot.first, slot.size, value,
                                                               step.pass.memory());
  });
}

/// The operand of a wrapping or checked operator, as the number that evaluation computes with.
std::optional<Range> operandRange(Step &step, const ir::Expr &expr, unsigned index) {
  if (expr.site != ir::none && expr.op <= Op::Mul)
    return peekAs(step, expr.operands[index], true);
  const Value value = peek(step, expr.operands[index]);
  return value.kind == Value::Number ? std::optional(value.range) : std::nullopt;
}

/// A product that is not zero has no factor that is, even if it wrapped. Nor has an And.
void restrictToNonZeroOperands(Step &step, const ir::Expr &expr, const Range &allowed) {
  const unsigned bits = expr.type.bits;
  if (bits <= 64 && meetModulo(Range::constant(0), allowed, bits).isEmpty())
    for (const unsigned index : {0, 1})
      restrictValue(step, expr.operands[index], Range::ofType(bits, false).without(0));
}

void restrictLinear(Step &step, const ir::Expr &expr, const Range &allowed) {
  const auto a = operandRange(step, expr, 0);
  auto b = operandRange(step, expr, 1);
  if (!a || !b)
    return;
  if (expr.op == Op::Shl) {
    constexpr Wide longestShift = 62;
    if (!b->isConstant() || !b->isWithin({0, longestShift}))
      return;
    b = powersOfTwo(*b);
  }
  const bool isSquare =
      expr.op == Op::Mul && isSameValue(step.program, expr.operands[0], expr.operands[1]);
  Range result = expr.op == Op::Add   ? *a + *b
                 : expr.op == Op::Sub ? *a - *b
                 : isSquare           ? squares(*a)
                                      : *a * *b;
  if (expr.site != ir::none && expr.op != Op::Shl)
    if (const Range fitting = meet(result, Range::ofType(expr.type.bits, true)); !fitting.isEmpty())
      result = fitting;
  result = meetModulo(result, allowed, expr.type.bits);
  if (result.isEmpty())
    return step.end();

  const auto narrow = [&](unsigned index, const Range &old, const Range &wanted) {
    if (const Range narrowed = meet(old, wanted); narrowed != old)
      restrictValue(step, expr.operands[index], narrowed);
  };
  if (expr.op == Op::Add || expr.op == Op::Sub) {
    narrow(0, *a, expr.op == Op::Add ? result - *b : result + *b);
    narrow(1, *b, expr.op == Op::Add ? result - *a : *a - result);
  } else if (b->isConstant() && !b->is(0)) {
    narrow(0, *a, cofactors(result, b->lo()));
  } else if (a->isConstant() && !a->is(0) && expr.op == Op::Mul) {
    narrow(1, *b, cofactors(result, a->lo()));
  } else if (isSquare) {
    narrow(0, *a, rootsUpTo(result.hi()));
  } else if (expr.op == Op::Mul && a->lo() >= 0 && b->lo() >= 0 && result.hasHi()) {
    if (b->lo() > 0)
      narrow(0, *a, Range::atMost(result.hi() / b->lo()));
    if (a->lo() > 0)
      narrow(1, *b, Range::atMost(result.hi() / a->lo()));
  }
}

/// For a division, remainder, right shift or mask by a constant.
void restrictQuotient(Step &step, const ir::Expr &expr, const Range &allowed) {
  const bool isSigned = expr.op == Op::SDiv || expr.op == Op::SRem || expr.op == Op::AShr;
  const unsigned bits = expr.type.bits;
  const Range right = peekAs(step, expr.operands[1], isSigned);
  const bool isShift = expr.op == Op::LShr || expr.op == Op::AShr;
  if (!right.isConstant() || bits > 64 ||
      !right.isWithin({isShift ? 0 : 1, isShift ? bits - 1 : infinity}))
    return;
  const Wide divisor = isShift ? powersOfTwo(right).lo() : right.lo() + (expr.op == Op::And);
  const Range result = meetModulo(Range::ofType(bits, isSigned), allowed, bits);
  Range dividend = peekAs(step, expr.operands[0], isSigned);
  if (expr.op == Op::And && (divisor & (divisor - 1)) != 0)
    return;
  if (expr.op == Op::SRem || expr.op == Op::URem || expr.op == Op::And) {
    if (result.isConstant() || (divisor == 2 && !result.mayBeZero()))
      dividend = dividend.congruent(divisor, result.isConstant() ? result.lo() : 1);
    if (expr.op == Op::SRem)
      dividend = meet(dividend, {result.lo() > 0 ? result.lo() : -infinity,
                                 result.hi() < 0 ? result.hi() : infinity});
  } else {
    const bool truncates = expr.op == Op::SDiv;
    const Range scaled = result * Range::constant(divisor);
    dividend = meet(dividend, {scaled.lo() - (truncates && result.lo() <= 0 ? divisor - 1 : 0),
                               scaled.hi() + (truncates && result.hi() < 0 ? 0 : divisor - 1)});
  }
  restrictValue(step, expr.operands[0], dividend);
}

void restrictFloatSum(Step &step, const ir::Expr &expr, const Value &allowed) {
  if (allowed.mayBeNan)
    return;
  const auto [left, right, unused] = expr.operands;
  const auto signedAsRight = [&](const Value &value) {
    return expr.op == Op::FSub ? floatNegation(value) : value;
  };
  const Value a = peek(step, left).reinterpreted(expr.type),
              b = signedAsRight(peek(step, right).reinterpreted(expr.type));
  restrictFloatValue(step, left, floatAddends(allowed, b, expr.type.bits));
  restrictFloatValue(step, right, signedAsRight(floatAddends(allowed, a, expr.type.bits)));
}

} // namespace

void restrictValue(Step &step, ir::ExprId id, const Range &allowed) {
  if (isIdle(step, id))
    return;
  if (allowed.isEmpty())
    return step.end();
  const ir::Expr &expr = step.program.exprs[id];
  const unsigned bits = expr.type.bits;
  const auto narrow = [&](Value &value) {
    if (value.kind == Value::Number)
      value.range = meetModulo(value.range, allowed, bits);
  };
  if (expr.op == Op::Mul || expr.op == Op::And)
    restrictToNonZeroOperands(step, expr, allowed);
  if (step.isOver())
    return;
  switch (expr.op) {
  case Op::Var:
  case Op::Load:
    return narrowLeaf(step, id, narrow, true);
  case Op::ZExt:
  case Op::SExt: {
    const Range own =
        Range::ofType(step.program.exprs[expr.operands[0]].type.bits, expr.op == Op::SExt);
    return restrictValue(step, expr.operands[0], meetModulo(own, allowed, bits));
  }
  case Op::Trunc:
    narrowLeaf(step, id, narrow);
    if (const Value wide = peek(step, expr.operands[0]); wide.kind == Value::Number)
      restrictValue(step, expr.operands[0],
                    meetModulo(meet(wide.range, promisedRange(expr)), allowed, bits));
    return;
  case Op::Index:
    return restrictValue(step, expr.operands[0], allowed);
  case Op::Add:
  case Op::Sub:
  case Op::Mul:
  case Op::Shl:
    return restrictLinear(step, expr, allowed);
  case Op::SDiv:
  case Op::UDiv:
  case Op::SRem:
  case Op::URem:
  case Op::LShr:
  case Op::AShr:
  case Op::And:
    return restrictQuotient(step, expr, allowed);
  default:
    return;
  }
}

void restrictOffset(Step &step, ir::ExprId pointer, const Range &allowed) {
  if (isIdle(step, pointer))
    return;
  const ir::Expr &expr = step.program.exprs[pointer];
  if (expr.op == Op::PtrToInt || expr.op == Op::IntToPtr)
    return restrictOffset(step, expr.operands[0], allowed);
  if (expr.op != Op::PtrAdd)
    return narrowLeaf(step, pointer, [&](Value &value) {
      if (value.isAddress())
        value.range = meet(value.range, allowed);
    });
  const auto [index, size] = scaledIndex(step.program, expr.operands[1]);
  const unsigned bits = expr.type.bits;
  const Value base = peek(step, expr.operands[0]), moved = peek(step, index);
  if (!base.isAddress() || moved.kind != Value::Number ||
      !moved.range.isWithin(displacements(bits)))
    return;
  const Range count =
      moved.range + Range::constant(shiftIntoType(moved.range, bits, true).value_or(0));
  // Relations may have shown evaluation a negative index with the same bit pattern.
  if (!count.fits(bits, true) && step.relates())
    return;
  if (!base.range.isConstant())
    restrictOffset(step, expr.operands[0], allowed - count * Range::constant(size));
  if (const Range narrowed = meet(count, cofactors(allowed - base.range, size)); narrowed != count)
    restrictValue(step, index, narrowed);
}

void restrictFloatValue(Step &step, ir::ExprId id, const Value &allowed) {
  if (isIdle(step, id))
    return;
  if (allowed.isEmpty())
    return step.end();
  const ir::Expr &expr = step.program.exprs[id];
  // Widening a float is exact, so its key is the same on both sides.
  if (expr.op == Op::FConvert && expr.type.bits == 64 &&
      step.program.exprs[expr.operands[0]].type.bits == 32)
    return restrictFloatValue(step, expr.operands[0], allowed);
  if (expr.op == Op::FNeg)
    return restrictFloatValue(step, expr.operands[0], floatNegation(allowed));
  if (expr.op == Op::SIntToFloat || expr.op == Op::UIntToFloat) {
    const Range own =
        Range::ofType(step.program.exprs[expr.operands[0]].type.bits, expr.op == Op::SIntToFloat);
    return restrictValue(step, expr.operands[0],
                         meet(own, integersRoundingTo(allowed, expr.type.bits)));
  }
  if (expr.op == Op::FAdd || expr.op == Op::FSub)
    return restrictFloatSum(step, expr, allowed);
  narrowLeaf(step, id, [&](Value &value) {
    value = value.reinterpreted(expr.type);
    value.mayBeNan &= allowed.mayBeNan;
    // An empty range means no value at all, so NaN alone keeps the old one.
    if (const Range both = meet(value.range, allowed.range); !both.isEmpty() || !value.mayBeNan)
      value.range = both;
  });
}

void restrictToNull(Step &step, ir::ExprId pointer) {
  if (isIdle(step, pointer))
    return;
  const ir::Expr &expr = step.program.exprs[pointer];
  if (expr.op == Op::PtrToInt)
    return restrictToNull(step, expr.operands[0]);
  narrowLeaf(step, pointer, [](Value &value) { value = Value::constant(0); });
}

void restrictToNonNull(Step &step, ir::ExprId pointer, bool wasAccessed) {
  if (isIdle(step, pointer))
    return;
  const ir::Expr &expr = step.program.exprs[pointer];
  if (expr.op == Op::PtrToInt || (expr.op == Op::PtrAdd && wasAccessed))
    return restrictToNonNull(step, expr.operands[0], wasAccessed);
  // In a list that ends with null, another entry follows.
  if (expr.op == Op::Load && expr.type.kind == ir::Type::Pointer)
    if (const Region *list = onlyRegion(step, peek(step, expr.operands[0]));
        list && list->shape == Region::PointerList) {
      const Scoped recording(step.pass.mode.isRecording, false);
      const Operand place = evaluate(step, expr.operands[0]);
      if (!step.isOver())
        assumeAtMost(step, plus(place.number(), 2 * sizeOf(expr.type)),
                     sizeOfTarget(step, place.value));
      restrictRoom(step, expr.operands[0], 2 * sizeOf(expr.type), 0);
    }
  narrowLeaf(
      step, pointer,
      [&](Value &value) {
        if (value.isConstant() && value.range.is(0))
          value = Value::none();
        if (value.kind != Value::Address)
          return;
        value.mayBeNull = false;
        value.mayBeNearNull &= !wasAccessed;
        value.mayBeGarbage &= !wasAccessed;
      },
      true);
}

void restrictTargets(Step &step, ir::ExprId pointer, const Targets &allowed) {
  if (isIdle(step, pointer))
    return;
  if (const ir::Expr &expr = step.program.exprs[pointer]; expr.op == Op::PtrAdd)
    return restrictTargets(step, expr.operands[0], allowed);
  narrowLeaf(
      step, pointer,
      [&](Value &value) {
        if (value.kind != Value::Address)
          return;
        value.targets = value.targets.intersection(allowed);
        if (value.targets.empty())
          value = Value::none();
      },
      true);
}

void restrictRoom(Step &step, ir::ExprId pointer, Wide ahead, Wide behind) {
  if (isIdle(step, pointer))
    return;
  const ir::Expr &expr = step.program.exprs[pointer];
  if (expr.op == Op::PtrAdd) {
    const auto [index, size] = scaledIndex(step.program, expr.operands[1]);
    const Range moved = peekAs(step, index, true) * Range::constant(size);
    // Past the end of its member, a released pointer may have any room.
    if (expr.value == ir::wholeObject && peek(step, expr.operands[0]).room.isConfined())
      return;
    if (isInformative(moved.lo()))
      restrictRoom(step, expr.operands[0], ahead + moved.lo(),
                   expr.value > 0 ? -infinity : behind - moved.hi());
    return;
  }
  narrowLeaf(step, pointer, [&](Value &value) {
    if (value.kind == Value::Float || value.isConstant())
      return;
    value.room.ensureAhead(ahead);
    value.room.ensureBehind(behind);
  });
}

void noteLandmark(Step &step, ir::ExprId id, const Range &bound) {
  if (isIdle(step, id) || !step.pass.mode.landmarks || bound.isEmpty())
    return;
  const ir::Expr &expr = step.program.exprs[id];
  const auto [left, right, unused] = expr.operands;
  if (expr.op == Op::Var || expr.op == Op::Load) {
    for (const Wide end : {bound.lo(), bound.hi()})
      if (isInformative(end))
        step.pass.mode.landmarks->note(expr.op == Op::Var ? expr.id : ir::none, end,
                                       bound.isConstant());
  } else if (isIntegerCast(expr.op) || expr.op == Op::Index || expr.op == Op::PtrToInt) {
    noteLandmark(step, left, bound);
  } else if (expr.op == Op::Add || expr.op == Op::Sub || expr.op == Op::PtrAdd ||
             expr.op == Op::Mul) {
    const Range a = peek(step, left).range, b = peek(step, right).range;
    if (b.isConstant() && !b.is(0))
      noteLandmark(step, left,
                   expr.op == Op::Mul   ? cofactors(bound, b.lo())
                   : expr.op == Op::Sub ? bound + b
                                        : bound - b);
    if (a.isConstant() && expr.op != Op::Mul)
      noteLandmark(step, right, expr.op == Op::Sub ? a - bound : bound - a);
  }
}

} // namespace numan::fixpoint
