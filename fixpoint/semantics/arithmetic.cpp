#include "semantics/arithmetic.h"

#include "semantics/backward.h"
#include "semantics/checks.h"
#include "semantics/condition.h"
#include "semantics/evaluate.h"
#include "value/machine_range.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

using ir::Op;

bool isPowerOfTwo(Wide value) { return value > 0 && (value & (value - 1)) == 0; }

/// One application of an operator.
class Operation {
public:
  Operation(Step &step, ir::ExprId id)
      : step_(step), id_(id), expr_(step.program.exprs[id]), bits_(expr_.type.bits),
        check_{expr_.site, CheckKind::Overflow, {expr_.operands[0], expr_.operands[1]}} {}

  Operand run() {
    const bool isChecked = expr_.site != ir::none;
    switch (expr_.op) {
    case Op::SDiv:
    case Op::SRem:
    case Op::UDiv:
    case Op::URem:
      return read(expr_.op == Op::SDiv || expr_.op == Op::SRem) ? finish(divide())
                                                                : Operand::none();
    case Op::Shl:
    case Op::LShr:
    case Op::AShr:
      return readShift() ? finish(shift()) : Operand::none();
    case Op::And:
    case Op::Or:
    case Op::Xor:
      return read(std::nullopt) ? bitwise() : Operand::none();
    default:
      if (!read(isChecked ? std::optional(true) : std::nullopt))
        return Operand::none();
      return isChecked ? finish(checkFits(exact(), check_)) : wrapping();
    }
  }

private:
  /// Evaluates both operands, with a sign if one is given. False if no execution is left.
  bool read(std::optional<bool> isSigned) {
    for (const unsigned index : {0, 1}) {
      const ir::ExprId id = expr_.operands[index];
      (index ? b_ : a_) = isSigned ? evaluateAs(step_, id, *isSigned) : evaluate(step_, id);
    }
    return !step_.isOver();
  }

  bool readShift() {
    const ir::ExprId value = expr_.operands[0];
    a_ = expr_.op == Op::Shl && !isSignedShift() ? evaluate(step_, value)
                                                 : evaluateAs(step_, value, expr_.op != Op::LShr);
    b_ = evaluateAs(step_, expr_.operands[1], step_.program.exprs[expr_.operands[1]].type.bits > 8);
    makeNumbers();
    return !step_.isOver();
  }

  bool isSignedShift() const { return expr_.op == Op::Shl && expr_.id == 1; }

  void makeNumbers() {
    for (Operand *operand : {&a_, &b_})
      if (operand->value.kind != Value::Number)
        *operand = {operand->value.asNumber(bits_)};
  }

  /// The result remembers the addresses that it was made from.
  Operand finish(Operand result) const {
    result.value.room = {};
    result.value.targets |= a_.value.targets;
    result.value.targets |= b_.value.targets;
    result.value.mayBeForeign = a_.value.mayBeForeign || b_.value.mayBeForeign;
    return result;
  }

  Operand exact() {
    if (expr_.op == Op::Mul && isSameValue(step_.program, expr_.operands[0], expr_.operands[1]))
      return square(step_, b_, id_);
    return expr_.op == Op::Add   ? add(step_, a_, b_)
           : expr_.op == Op::Sub ? subtract(step_, a_, b_)
                                 : multiply(step_, a_, b_, id_);
  }

  Operand wrapping() {
    if (a_.value.kind == Value::Address || b_.value.kind == Value::Address)
      if (auto result = onAddresses())
        return *result;
    if (expr_.op == Op::Sub && expr_.id == 1 && !(a_.value.isConstant() && b_.value.isConstant()))
      return {Value::any(expr_.type)};
    makeNumbers();
    if (expr_.op == Op::Mul && a_.range().isConstant() && b_.range().isConstant() && bits_ <= 64) {
      const auto low =
          static_cast<std::uint64_t>(a_.range().lo()) * static_cast<std::uint64_t>(b_.range().lo());
      const Range product = a_.range() * b_.range();
      return finish(Operand::within(product.isConstant() ? product : Range::constant(low)));
    }
    Operand result = finish(exact());
    // As in `size - used`, which means something only until it wraps.
    if (expr_.op == Op::Sub && step_.pass.mode.landmarks && !step_.isPeeking &&
        !b_.range().isConstant()) {
      noteLandmark(step_, expr_.operands[1], a_.range());
      if (result.form && (a_.form || a_.range().isConstant()) && b_.form)
        step_.pass.mode.landmarks->note(*result.form);
    }
    return result;
  }

  /// Integer arithmetic that keeps an address one.
  std::optional<Operand> onAddresses() {
    if (expr_.op == Op::Add && b_.value.kind == Value::Address)
      std::swap(a_, b_);
    if (expr_.op == Op::Mul || a_.value.kind != Value::Address)
      return std::nullopt;
    if (b_.value.kind == Value::Address) {
      // C defines the difference of pointers only within one object.
      const bool isOneObject = shareOneObject(step_, a_, b_);
      return expr_.op == Op::Sub && isOneObject ? std::optional(subtract(step_, a_, b_))
                                                : std::nullopt;
    }
    // A number that was made from an address may be the distance to another object.
    const Operand bytes = convert(step_, b_, bits_, true);
    if (!b_.value.targets.empty() &&
        !(isInformative(bytes.range().lo()) && isInformative(bytes.range().hi())))
      return std::nullopt;
    return movePointer(step_, a_, expr_.op == Op::Sub ? scale(bytes, -1) : bytes);
  }

  /// Keeps the executions on which the result fits; if there is none, goes on with it wrapped.
  Operand checkFits(Operand result, const CheckRef &check) {
    const Range type = Range::ofType(bits_, true);
    if (result.range().fits(bits_, true) ||
        (bits_ <= 124 && isWanted(step_, check.kind) && step_.pass.mode.isRecording &&
         tightenTo(step_, result, type))) {
      noteHolds(step_, check);
      return result;
    }
    const Range fitting = meet(result.range(), type);
    if (fitting.isEmpty()) {
      goOnAfterFailure(check);
      return Operand::within(wrap(result.range(), bits_, true));
    }
    noteUnproved(step_, check);
    result.value.range = fitting;
    return result;
  }

  void goOnAfterFailure(const CheckRef &check) {
    noteFailure(step_, check, true);
    if (records(step_, check))
      step_.pass.findings.survivedFailures.insert(check.site);
  }

  /// False if no execution is left.
  bool checkDivisor() {
    if (b_.range().mayBeZero())
      tighten(step_, b_);
    const CheckRef check{expr_.site, CheckKind::DivZero, {expr_.operands[1], ir::none}};
    if (b_.range().mayBeZero()) {
      if (Pass &pass = step_.pass; pass.observer && records(step_, check))
        pass.observer->mayFail(pass, step_.state, check.site, check.kind,
                               b_.form ? *b_.form == 0 : Constraint());
      noteFailure(step_, check, b_.range().is(0));
      b_.value.range = b_.range().without(0);
      if (b_.range().isEmpty())
        step_.end();
      else if (b_.range().lo() > 0)
        assumeAtMost(step_, Operand::constant(1), b_);
      restrictValue(step_, expr_.operands[1], b_.range());
    }
    noteHolds(step_, check);
    return !step_.isOver();
  }

  void checkQuotientFits() {
    if (!a_.range().contains(Range::ofType(bits_, true).lo()) || !b_.range().contains(-1))
      noteHolds(step_, check_);
    else if (a_.range().isConstant() && b_.range().isConstant())
      goOnAfterFailure(check_);
    else
      noteUnproved(step_, check_);
  }

  Operand divide() {
    if (!checkDivisor())
      return Operand::none();
    tighten(step_, a_);
    tighten(step_, b_);
    if (step_.isOver())
      return Operand::none();
    if (expr_.op == Op::SDiv || expr_.op == Op::SRem)
      checkQuotientFits();
    const bool wantsQuotient = expr_.op == Op::SDiv || expr_.op == Op::UDiv;
    if (b_.range().isConstant() && b_.range().lo() > 0 && a_.form)
      return wantsQuotient
                 ? divideByConstant(step_, a_, b_.range().lo(), false)
                 : remainderByConstant(b_.range().lo(), false, remainder(a_.range(), b_.range()));
    const Range range = (wantsQuotient ? quotient : remainder)(a_.range(), b_.range());
    if ((!a_.form && !b_.form) || b_.range().lo() < 0)
      return Operand::within(range);
    if (!wantsQuotient && a_.range().lo() >= 0 && provesAtMost(step_, plus(a_, 1), b_))
      return a_.number();
    const Operand result = fresh(step_, range);
    if (a_.range().lo() >= 0)
      assumeAtMost(step_, wantsQuotient ? scale(result, b_.range().lo()) : result, a_);
    if (!wantsQuotient)
      assumeAtMost(step_, plus(result, 1), b_);
    return result;
  }

  Operand remainderByConstant(Wide divisor, bool roundsDown, const Range &range) {
    Operand result =
        subtract(step_, a_, scale(divideByConstant(step_, a_, divisor, roundsDown), divisor));
    result.value.range = range;
    tighten(step_, result);
    return result;
  }

  Operand shift() {
    constexpr Wide longestShift = 120;
    const CheckRef check = check_.as(CheckKind::Shift);
    const Range valid(0, bits_ - 1);
    tighten(step_, b_);
    const Range count = meet(b_.range(), valid);
    if (step_.isOver())
      return Operand::none();
    if (count.isEmpty())
      goOnAfterFailure(check);
    else if (!b_.range().isWithin(valid))
      noteUnproved(step_, check);
    // Without a site, nothing reports a bad count, so it can't be taken as a failure.
    if (count.isEmpty() || count.hi() > longestShift ||
        (expr_.site == ir::none && !b_.range().isWithin(valid))) {
      if (!count.isEmpty())
        noteUnproved(step_, check);
      return {Value::any(expr_.type)};
    }
    if (expr_.op == Op::Shl)
      return shiftLeft(count, check);

    noteHolds(step_, check);
    tighten(step_, a_);
    if (count.isConstant() && a_.form)
      return divideByConstant(step_, a_, powersOfTwo(count).lo(), true);
    return notAbove(shiftRight(a_.range(), count), a_);
  }

  Operand shiftLeft(const Range &count, const CheckRef &check) {
    const Range factor = powersOfTwo(count);
    if (!count.isConstant())
      tighten(step_, a_);
    if (!isSignedShift() && !a_.range().fits(bits_, false) && !a_.range().fits(bits_, true))
      a_ = convert(step_, a_, bits_, false);
    Operand result =
        count.isConstant() ? scale(a_, factor.lo()) : Operand::within(a_.range() * factor);
    if (!isSignedShift() || expr_.site == ir::none) {
      noteHolds(step_, check);
      return result;
    }
    if (a_.range().hi() < 0) {
      goOnAfterFailure(check);
      return result;
    }
    if (a_.range().lo() < 0)
      noteUnproved(step_, check);
    // Shifting into the sign is so common, and so harmless in practice, that such executions go on.
    const Range unchecked = result.range();
    result = checkFits(std::move(result), check);
    if (a_.range().lo() < 0 || unchecked.fits(bits_, false))
      result.value.range = unchecked;
    return result;
  }

  /// A number in the range that is at most `bound`, if that is not negative.
  Operand notAbove(const Range &range, const Operand &bound) {
    if (!bound.form || bound.range().lo() < 0)
      return Operand::within(range);
    const Operand result = fresh(step_, range);
    assumeAtMost(step_, result, bound);
    return result;
  }

  Operand bitwise() {
    if (a_.value.isConstant())
      std::swap(a_, b_);
    if (auto aligned = alignAddress())
      return *aligned;
    makeNumbers();
    const bool isMask = expr_.op == Op::And && b_.range().isConstant();
    for (Operand *operand : {&a_, &b_}) {
      tighten(step_, *operand);
      if (!operand->range().isBounded() || (!isMask && !operand->range().fits(bits_, true)))
        *operand = convert(step_, *operand, bits_, false);
    }
    if (step_.isOver())
      return Operand::none();
    if (expr_.op == Op::Xor && b_.range().is(-1))
      return finish(plus(scale(a_, -1), -1));
    if (expr_.op != Op::And)
      return finish(Operand::within((expr_.op == Op::Or ? bitOr : bitXor)(a_.range(), b_.range())));

    const Range range = bitAnd(a_.range(), b_.range());
    const Wide mask = b_.range().lo();
    if (isMask && a_.form && isPowerOfTwo(mask + 1) && isInformative(mask))
      return finish(remainderByConstant(mask + 1, true, range));
    if (isMask && a_.form && isPowerOfTwo(-mask) && isInformative(mask))
      return finish(scale(divideByConstant(step_, a_, -mask, true), -mask));
    return finish(notAbove(range, b_.form && b_.range().lo() >= 0 ? b_ : a_));
  }

  /// `address & -alignment`, where the object's own alignment is not known.
  std::optional<Operand> alignAddress() {
    constexpr Wide widestAlignment = 1 << 16;
    const Wide alignment = -b_.range().lo();
    if (expr_.op != Op::And || !a_.value.isAddress() || !b_.value.isConstant() ||
        !isPowerOfTwo(alignment) || alignment > widestAlignment)
      return std::nullopt;
    return movePointer(step_, a_, Operand::within({1 - alignment, 0}));
  }

  Step &step_;
  const ir::ExprId id_;
  const ir::Expr &expr_;
  const unsigned bits_;
  const CheckRef check_;
  Operand a_, b_;
};

/// Each quotient of one number doubles the vertices of its block, and no budget acts within a
/// statement.
bool isCrowdedByTemporaries(const Step &step, const LinearExpr &form) {
  constexpr int most = 4;
  const auto isTemporary = [&](Variable variable) {
    return step.pass.names.dim(variable.index()).kind == DimInfo::Temporary;
  };
  return step.temporaries >= most && !form.isConstant() &&
         std::ranges::count_if(step.state.relations->relatedTo(Variable(form.terms()[0].variable)),
                               isTemporary) >= most;
}

} // namespace

Operand evaluateArithmetic(Step &step, ir::ExprId id) { return Operation(step, id).run(); }

Operand divideByConstant(Step &step, Operand a, Wide divisor, bool roundsDown) {
  const Range &dividend = a.range();
  Range range = quotient(dividend, Range::constant(divisor));
  if (roundsDown && dividend.lo() < 0)
    range = {dividend.hasLo() ? floorDivide(dividend.lo(), divisor) : -infinity,
             dividend.hasHi() ? floorDivide(dividend.hi(), divisor) : infinity};
  if (!a.form || range.isConstant() || !isInformative(divisor))
    return Operand::within(range);
  if (const Integer by = toInteger(divisor);
      divides(by, a.form->content()) && divides(by, a.form->constant())) {
    a.form->divideExactly(by);
    return {Value::number(range), a.form};
  }
  if (step.relates() && isCrowdedByTemporaries(step, *a.form))
    return Operand::within(range);
  const Operand result = fresh(step, range);
  if (!result.form)
    return result;
  Range rest(roundsDown || dividend.lo() >= 0 ? 0 : 1 - divisor,
             !roundsDown && dividend.hi() <= 0 ? 0 : divisor - 1);
  rest = rest.congruent(commonDivisor(dividend.stride(), divisor), dividend.phase());
  const LinearExpr left = *a.form - toInteger(divisor) * *result.form;
  assumeRelation(step, left >= toInteger(rest.lo()));
  assumeRelation(step, left <= toInteger(rest.hi()));
  return result;
}

} // namespace numan::fixpoint
