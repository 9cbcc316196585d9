#include "libc/library_call.h"

#include "flow/walk.h"
#include "libc/measured.h"
#include "semantics/access.h"
#include "semantics/arithmetic.h"
#include "semantics/clobber.h"
#include "semantics/evaluate.h"
#include "semantics/inputs.h"
#include "semantics/memory.h"

#include <algorithm>

namespace numan::fixpoint {

void LibraryCall::run(Callbacks &callbacks, Step &step, const LibraryModel &model,
                      const ir::Call &call, const Arguments &arguments, const Return &onReturn) {
  LibraryCall self(callbacks, step, model, call, onReturn);
  for (std::size_t index = 0; index < call.arguments.size(); ++index)
    if (const char letter = model.signature[std::min(index, model.signature.size() - 1)];
        letter != '-')
      self.arguments_.push_back(
          {arguments.values[index], call.arguments[index], call.argumentSites[index], letter});
  for (std::size_t index = 0; index < self.count(); ++index)
    if (self.arguments_[index].letter == 's')
      self.string(index);
    else if (self.arguments_[index].letter == 'z')
      self.checkUnlessNull(index, [index](LibraryCall &other) { other.string(index); });
  if (!step.isOver())
    model.run(self);
  self.finish();
}

/// The caller of a library may have handed in the address of one, whether or not the code names it.
void LibraryCall::changeGlobals() {
  Pass &pass = step.pass;
  const ir::FunctionId callee = directCallee(step.program, call_);
  const bool isAliased = pass.inputs && model_.maySetErrno();
  if (result_ && (isAliased || !model_.globals.empty()))
    result_ = preserved(step, *result_);
  for (const ir::ObjectId id :
       callee == ir::none ? pass.index.externals : pass.index.functions[callee].globals)
    if (model_.changes(step.program.objects[id].name))
      clobber(step, id);
  if (isAliased)
    pass.inputs->writeLibraryScalar(step, intType);
  if (pass.inputs && !model_.globals.empty())
    for (const ir::Type &type : {pass.pointerType(), pass.sizeType()})
      pass.inputs->writeLibraryScalar(step, type);
}

void LibraryCall::finish() {
  if (step.isOver())
    return;
  changeGlobals();
  const ir::Type *type = resultType();
  if (!result_ || !type || result_->value.isEmpty() ||
      (type->kind == ir::Type::Float) != (result_->value.kind == Value::Float))
    return onReturn_(step, {});
  const bool isAddress = result_->value.kind == Value::Address;
  onReturn_(step, {{*result_}, {isAddress ? step.pass.pointerType() : *type}});
}

void LibraryCall::fork(const Outcome &outcome) {
  if (step.isOver())
    return;
  State copy = step.state;
  Step there(step, copy);
  LibraryCall other(callbacks, there, model_, call_, onReturn_);
  other.arguments_ = arguments_;
  outcome(other);
  other.finish();
}

void LibraryCall::mayReturn(const Range &value) {
  fork([&](LibraryCall &other) { other.returns(Operand::within(value)); });
}

const ir::Type *LibraryCall::resultType() const {
  return call_.results.size() == 1 ? &step.program.variables[call_.results.front()].type : nullptr;
}

const ir::Type &LibraryCall::type(std::size_t index) const {
  return step.program.exprs[expression(index)].type;
}

Operand LibraryCall::pointer(std::size_t index) {
  const Operand &operand = arguments_[index].operand;
  Operand pointer =
      isNull(operand.value) ? operand : coerce(step, operand, type(index), step.pass.pointerType());
  pointer.expression = type(index).kind == ir::Type::Pointer ? expression(index) : ir::none;
  return pointer;
}

bool LibraryCall::mayBeAbsent(const Value &pointer) const {
  return mayBeNull(pointer) || std::ranges::any_of(pointer.targets, [&](RegionId id) {
           return step.pass.inputs && step.pass.inputs->mayHideNull(step, id);
         });
}

Operand LibraryCall::size(std::size_t index) {
  if (type(index).bits >= step.program.pointerBits)
    return convert(step, arguments_[index].operand, step.program.pointerBits, false).number();
  // Without a prototype, a size is passed as an int; if it is not negative, it arrives unchanged.
  const Operand narrow = integer(index);
  return narrow.range().lo() >= 0 ? narrow : Operand{Value::any(step.pass.sizeType())};
}

Operand LibraryCall::requestedSize(std::size_t index) {
  Operand number = arguments_[index].operand;
  const unsigned bits = step.program.pointerBits;
  return type(index).bits == bits && number.value.kind == Value::Number &&
                 tightenTo(step, number, displacements(bits))
             ? number.number()
             : size(index);
}

Operand LibraryCall::integer(std::size_t index, bool isSigned) {
  Operand number = convert(step, arguments_[index].operand, type(index).bits, isSigned).number();
  tighten(step, number);
  return number;
}

Value LibraryCall::real(std::size_t index) const {
  return arguments_[index].operand.value.reinterpreted(type(index));
}

Operand LibraryCall::product(std::size_t left, std::size_t right) {
  return multiply(step, size(left), size(right), step.program.exprs.size() + site);
}

void LibraryCall::preserveArguments() {
  for (Argument &argument : arguments_)
    if (!step.isOver())
      argument.operand = preserved(step, argument.operand);
}

CheckRef LibraryCall::check(std::size_t index) const {
  return {arguments_[index].site, CheckKind::Bounds, {expression(index), ir::none}};
}

Operand LibraryCall::buffer(std::size_t index, const Operand &length) {
  return checkAccess(step, check(index), pointer(index), length);
}

bool LibraryCall::hasRoom(std::size_t index, const Operand &length) {
  Operand address = pointer(index);
  address.value.mayBeNull = address.value.mayBeNearNull = false;
  return !step.isOver() && provesAtMost(step, length, bytesLeft(step, address));
}

Operand LibraryCall::bufferUpTo(std::size_t index, const Operand &length) {
  if (step.isOver() || hasRoom(index, length))
    return buffer(index, length);
  return buffer(index, upTo(step, std::min<Wide>(length.range().lo(), 1), length));
}

void LibraryCall::checkUnlessNull(std::size_t index, const Outcome &check) {
  const Value value = pointer(index).value;
  if (step.isOver() || !mayBeNull(value))
    return check(*this);
  skip(index);
  if (isNull(value))
    return;
  // What the check learns does not hold where the pointer is null.
  fork([&](LibraryCall &other) {
    Value &nonNull = other.arguments_[index].operand.value;
    nonNull.mayBeNull = false;
    if (nonNull.kind == Value::Number)
      nonNull.range = nonNull.range.without(0);
    check(other);
    other.step.end();
  });
}

Operand LibraryCall::bufferOrNull(std::size_t index, const Operand &length) {
  checkUnlessNull(index, [&](LibraryCall &other) { other.buffer(index, length); });
  return pointer(index);
}

Text LibraryCall::string(std::size_t index, const std::optional<Operand> &limit) {
  Text text = checkText(step, check(index), pointer(index), unit(), limit);
  if (!limit && unit() == 1)
    text.length = recallLength(*this, index, text.length);
  return text;
}

void LibraryCall::skip(std::size_t index) {
  for (const CheckKind kind : {CheckKind::Bounds, CheckKind::Null, CheckKind::Lifetime})
    noteHolds(step, check(index).as(kind));
}

void LibraryCall::storeUnlessNull(std::size_t index, const ir::Type &type, const Operand &value) {
  const Operand place = bufferOrNull(index, Operand::constant(sizeOf(type)));
  if (!isNull(place.value))
    store(step, place, type, value, expression(index));
}

void LibraryCall::assume(Assumption::Kind kind) {
  step.pass.findings.assume(step.program.sites[site].position, kind);
}

} // namespace numan::fixpoint
