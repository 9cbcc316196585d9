#include "engine/signature.h"

#include "semantics/evaluate.h"
#include "semantics/memory.h"
#include "semantics/memos.h"
#include "semantics/pointer_bounds.h"
#include "semantics/sharing.h"
#include "semantics/strings.h"
#include "value/machine_range.h"

#include <algorithm>
#include <set>

namespace numan::fixpoint {
namespace {

/// Holds what a parameter's or a field's dimension did on entry.
Dim entryDimOf(Pass &pass, Dim dim) {
  constexpr std::uint64_t entryKeys = std::uint64_t(1) << 60;
  return pass.names.ghost(entryKeys | dim);
}

bool hasNumber(const Value &value, const ir::Type &type) {
  return type.kind != ir::Type::Float && value.hasNumberOf(type);
}

const std::vector<Field> &fieldsOf(const Step &step, ir::FunctionId function) {
  return step.pass.index.functions[function].fields;
}

/// Whether the output has numbers that the parameters could explain.
bool relatesOutput(const Step &step, ir::FunctionId id) {
  const ir::Function &function = step.program.functions[id];
  return !fieldsOf(step, id).empty() ||
         (!function.results.empty() &&
          step.program.variables[function.results.front()].type.kind != ir::Type::Float);
}

/// The address of a field, given the pointer that it lies behind.
Operand placeOf(const Field &field, const Operand &pointer) {
  Operand place = plus(pointer, field.offset);
  place.source = pointer.source;
  return place;
}

/// Whether the field is there on every execution. If not, its memo would hold a made-up number, on
/// which caller and callee could disagree.
bool existsBehind(const Step &step, const Field &field, const Value &pointer) {
  const Wide end = field.offset + sizeOf(field.type);
  return pointer.isAddress() && pointer.room.startsInside(pointer.range) &&
         std::ranges::all_of(pointer.targets, [&](RegionId id) {
           const Region *region = step.region(id, Store::noContents);
           return region &&
                  (pointer.room.hasAhead(end) || pointer.range.hi() + end <= region->size.lo());
         });
}

/// A widened signature may know less of a field than memory does.
Value bestOf(Step &step, const Operand &pointer, const ir::Type &type, Value value) {
  if (type == stringLengthType)
    return value;
  const Value stored = loadFromRegions(step, pointer, type, false).value;
  if (stored.isEmpty() || stored.kind != value.kind)
    return stored.kind == Value::Address ? stored : value;
  if (value.kind == Value::Address)
    return covers(value, stored, type.bits) ? stored : value;
  const auto typed = [&](const Value &number) {
    return wrap(number.range, type.bits, type.isSigned);
  };
  if (const Range both = meet(typed(value), typed(stored)); !both.isEmpty())
    value.range = both;
  return value;
}

/// Moves all that is known of the operand, which the dimension holds, into the relations and into
/// its value.
Value settled(Step &step, Dim dim, const ir::Type &type, Operand operand) {
  tighten(step, operand);
  refreshRoom(step, operand);
  const Value &value = operand.value;
  // Where a pointer is null, its dimension need not lie in its range.
  if (step.relates() && (value.kind == Value::Number || value.isAddress())) {
    if (operand.form)
      assumeInformative(*step.state.relations, *operand.form, value.range);
    else if (value.range.isConstant() &&
             (hasNumber(value, type) || (value.kind == Value::Number && value.range.is(0))))
      assignDim(step, dim, operand);
  }
  return std::move(operand.value);
}

/// The variables and the function's fields as other functions see them, and the relations among
/// them and the `others`.
State projected(Step &step, ir::FunctionId function, const std::vector<ir::VarId> &variables,
                std::vector<Dim> others) {
  State result = step.pass.emptyState();
  for (const ir::VarId variable : variables) {
    result.variables[variable] =
        shared(step, settled(step, variable, step.program.variables[variable].type,
                             readVariable(step, variable)));
    others.push_back(variable);
  }
  for (const Field &field : fieldsOf(step, function)) {
    const Spelling *load = step.pass.spellings.ofField(function, field);
    if (const auto known = recall(step, load)) {
      Memo memo = *step.state.memos.find(load->number);
      memo.value = settled(step, load->dim, load->type, *known);
      memo.value.targets = shared(step, memo.value.targets);
      memo.regions = shared(step, memo.regions);
      memo.holder = ir::none;
      result.memos[load->number] = std::move(memo);
      others.push_back(load->dim);
    }
  }
  if (step.isOver())
    return State::bottom();
  if (step.relates()) {
    result.relations = step.state.relations;
    result.relations->keepOnly([&](Variable variable) {
      return std::ranges::count(others, ownerOf(variable.index())) > 0;
    });
    step.pass.chargeRelations(cost::projection);
  }
  return result;
}

/// The others are seldom of use, and make every later operation dear.
std::vector<Constraint> simplestOf(const Factored &relations) {
  constexpr std::size_t mostConstraints = 24, mostTerms = 4;
  constexpr Wide largestCoefficient = 4096;
  std::vector<Constraint> simplest;
  const auto all = relations.constraints();
  for (std::size_t terms = 1; terms <= mostTerms; ++terms)
    for (const Constraint &constraint : all)
      if (constraint.expr().terms().size() == terms && simplest.size() < mostConstraints &&
          std::ranges::all_of(constraint.expr().terms(), [](const auto &term) {
            const auto &[dim, coefficient] = term;
            return coefficient <= toInteger(largestCoefficient) &&
                   coefficient >= toInteger(-largestCoefficient);
          }))
        simplest.push_back(constraint);
  return simplest;
}

void keepEntryValue(Step &step, Dim dim, const Operand &value, const ir::Type &type) {
  if (hasNumber(value.value, type))
    assignScalar(step, entryDimOf(step.pass, dim), type, value);
}

} // namespace

void beginFunction(Step &step, ir::FunctionId function) {
  for (const Field &field : fieldsOf(step, function)) {
    const Spelling *load = step.pass.spellings.ofField(function, field);
    const Memo *memo = step.state.memos.find(load->number);
    if (!memo)
      continue;
    Value best =
        bestOf(step, {{memo->offsets, memo->regions, Value::Address}}, load->type, memo->value);
    if (best.kind != memo->value.kind)
      forgetDim(step.state, load->dim);
    step.state.memos[load->number].value = std::move(best);
    if (field.isWritten && step.relates())
      keepEntryValue(step, load->dim, *recall(step, load), load->type);
  }
  if (step.relates() && relatesOutput(step, function))
    for (const ir::VarId parameter : step.program.functions[function].parameters)
      keepEntryValue(step, parameter, readVariable(step, parameter),
                     step.program.variables[parameter].type);
}

std::vector<Constraint> likelyBounds(const Factored &relations) {
  std::vector<Constraint> bounds;
  for (const Constraint &constraint : simplestOf(relations)) {
    const LinearExpr &form = constraint.expr();
    if (form.terms().size() == 1)
      continue;
    for (const LinearExpr &each : {form, form - form.constant()}) {
      bounds.push_back(each <= 0);
      if (constraint.kind() == Constraint::Kind::Equal)
        bounds.push_back(each >= 0);
    }
  }
  return bounds;
}

State outputOf(Step &step, ir::FunctionId function) {
  std::vector<Dim> entryDims;
  if (step.relates()) {
    for (const ir::VarId parameter : step.program.functions[function].parameters)
      entryDims.push_back(entryDimOf(step.pass, parameter));
    for (const Field &field : fieldsOf(step, function))
      if (field.isWritten)
        entryDims.push_back(
            entryDimOf(step.pass, step.pass.spellings.ofField(function, field)->dim));
  }
  return projected(step, function, step.program.functions[function].results, std::move(entryDims));
}

Handover::Handover(Step &step, ir::FunctionId function, const Arguments &arguments)
    : step_(step), id_(function), function_(step.program.functions[function]),
      arguments_(arguments) {
  // In a recursive call, the arguments are made from the very variables that they replace.
  for (Operand &argument : arguments_.values) {
    argument = preserved(step, argument);
    shared(step, argument.value.targets);
  }
  for (const Field &field : fieldsOf(step, function))
    if (!step.isOver())
      pass(field);
}

void Handover::pass(const Field &field) {
  const std::size_t position = field.parameter;
  if (!field.isGlobal() && (position >= arguments_.values.size() ||
                            arguments_.types[position].kind != ir::Type::Pointer))
    return;
  const Operand base =
      field.isGlobal() ? Operand{Value::address(field.global)} : arguments_.values[position];
  if (field.isString() ? !base.value.isAddress() : !existsBehind(step_, field, base.value))
    return;
  Spellings &spellings = step_.pass.spellings;
  const Spelling *inner = spellings.ofField(id_, field);
  const Spelling *outer = field.isGlobal() ? inner
                          : position < arguments_.expressions.size()
                              ? spellings.behind(arguments_.expressions[position], field)
                              : nullptr;
  if (field.isString())
    return passString(
        {field, inner, outer, movePointer(step_, base, Operand::constant(field.offset))});
  Operand pointer = placeOf(field, base);
  std::optional<Operand> value = recall(step_, outer);
  if (!value) {
    value = loadFromRegions(step_, pointer, inner->type, true);
    if (value->value.isEmpty())
      return;
    if (remember(step_, outer, pointer.value, *value))
      value = recall(step_, outer);
  }
  if (inner->type.kind == ir::Type::Int && value->value.kind == Value::Number)
    value = convert(step_, std::move(*value), inner->type.bits, inner->type.isSigned);
  fields_.push_back({field, inner, outer, std::move(pointer),
                     field.isWritten ? preserved(step_, *value) : std::move(*value)});
}

/// A string that is not known yet may be once the callee returns.
void Handover::passString(Passed passed) {
  std::optional<Operand> length = recall(step_, passed.outer);
  if (!length) {
    length = provenLength(step_, passed.pointer);
    if (length && (passed.field.isGlobal() || !onlyRegion(step_, passed.pointer.value)) &&
        remember(step_, passed.outer, bytesOfString(passed.pointer.value, length->range()),
                 *length))
      length = recall(step_, passed.outer);
  }
  passed.value = length.value_or(Operand::none());
  fields_.push_back(std::move(passed));
}

Value Handover::Passed::placeOf(const Value &content) const {
  return field.isString() ? bytesOfString(pointer.value, content.range) : pointer.value;
}

/// The rest would only take the room of the callee's dimensions in their blocks.
void Handover::keepHandedRelations(Step &step) const {
  if (!step.relates())
    return;
  std::set<Dim> handed;
  const auto note = [&](const Operand &operand) {
    handed.insert(operand.source);
    if (operand.form)
      for (const LinearExpr::Term &term : operand.form->terms())
        handed.insert(ownerOf(term.variable));
  };
  std::ranges::for_each(arguments_.values, note);
  for (const Passed &passed : fields_) {
    note(passed.value);
    if (passed.field.isGlobal())
      handed.insert(passed.inner->dim);
  }
  step.state.relations->keepOnly([&](Variable variable) {
    const DimInfo::Kind kind = step.pass.names.dim(variable.index()).kind;
    return handed.contains(ownerOf(variable.index())) || kind == DimInfo::Size ||
           kind == DimInfo::Identity;
  });
  step.pass.chargeRelations(cost::projection);
}

State Handover::input() {
  State copy = step_.state;
  Step binding(step_, copy);
  keepHandedRelations(binding);
  std::vector<Operand> values;
  values.reserve(fields_.size());
  for (const Passed &passed : fields_)
    values.push_back(passed.field.isGlobal() || passed.field.isWritten
                         ? passed.value
                         : preserved(binding, passed.value));
  bindParameters(binding, function_, arguments_);
  for (std::size_t index = 0; index < fields_.size(); ++index)
    if (const Passed &passed = fields_[index];
        !passed.field.isGlobal() && !passed.value.value.isEmpty())
      remember(binding, passed.inner, passed.placeOf(passed.value.value), values[index]);
  return binding.isOver() ? State::bottom() : projected(binding, id_, function_.parameters, {});
}

void Handover::substitute(Dim dim, const Operand &value) {
  const auto give = [&](Dim to, const std::optional<LinearExpr> &form) {
    if (form)
      forms_.emplace(to, *form);
  };
  const auto formOfNumber = [](const Operand &number) {
    return number.range().isConstant() ? toInteger(number.range().lo()) : number.form;
  };
  if (value.value.kind == Value::Number || value.value.isAddress())
    give(dim, formOfNumber(value));
  if (value.value.isAddress()) {
    give(endDimOf(dim), formOfNumber(endOf(step_, value)));
    give(objectDimOf(dim), objectOf(step_, value));
  }
}

/// Nothing may be known of `own`: where a pointer is null, caller and callee can disagree on it.
void Handover::substituteUnconstrained(Dim dim, Dim own, bool isPointer) {
  forms_[dim] = Variable(own);
  if (isPointer)
    for (const auto companion : {endDimOf, objectDimOf})
      forms_[companion(dim)] = Variable(companion(own));
}

void Handover::takeField(const Passed &passed, const Memo &given) {
  const Spelling *inner = passed.inner, *outer = passed.outer;
  const ir::Type &type = inner->type;
  const bool isPointer = type.kind == ir::Type::Pointer;
  const bool sharesNumber = step_.relates() && hasNumber(given.value, type) &&
                            (isPointer || outer->type.isSigned == type.isSigned);
  Value value = given.value;
  addExposed(step_, value.targets);
  narrowMemo(step_, outer, value);
  const std::optional<Operand> kept = recall(step_, outer);
  if (kept && (!isPointer || kept->value.isAddress())) {
    if (sharesNumber && hasNumber(kept->value, type))
      substitute(inner->dim, *kept);
    return;
  }
  if (!kept &&
      !remember(step_, outer, passed.placeOf(value), {bestOf(step_, passed.pointer, type, value)}))
    return;
  if (sharesNumber && hasNumber(step_.state.memos.find(outer->number)->value, type)) {
    forgetDim(step_.state, outer->dim);
    substituteUnconstrained(inner->dim, outer->dim, isPointer);
  }
}

Arguments Handover::takeResults(const State &output) {
  Arguments results;
  for (const ir::VarId variable : function_.results) {
    const ir::Type &type = step_.program.variables[variable].type;
    const Value *known = output.variables.find(variable);
    Operand result{known ? *known : Value::any(type)};
    addExposed(step_, result.value.targets);
    const bool isPointer = type.kind == ir::Type::Pointer;
    if (const Dim dim = hasNumber(result.value, type) ? newTemporaryDim(step_) : noDim;
        dim != noDim) {
      result.form = Variable(dim);
      result.source = isPointer ? dim : noDim;
      substituteUnconstrained(variable, dim, isPointer);
    }
    results.types.push_back(type);
    results.values.push_back(std::move(result));
  }
  return results;
}

void Handover::assumeOutput(Factored relations) {
  relations.keepOnly([&](Variable variable) { return forms_.contains(variable.index()); });
  step_.pass.chargeRelations(cost::projection);
  for (const Constraint &constraint : simplestOf(relations)) {
    LinearExpr form = constraint.expr().constant();
    for (const auto &[dim, coefficient] : constraint.expr().terms())
      form += forms_.at(dim) * coefficient;
    step_.pass.chargeRelations(cost::projection);
    assumeRelation(step_, Constraint(form, constraint.kind()));
  }
}

Arguments Handover::takeOutput(const State &output) {
  // An argument is spelt as before only if the loads in it are still remembered.
  std::vector<const Passed *> spelt;
  for (const Passed &passed : fields_)
    if (passed.outer && output.memos.find(passed.inner->number) &&
        std::ranges::all_of(
            passed.outer->loads,
            [&](const Spelling *load) { return step_.state.memos.find(load->number); }) &&
        std::ranges::none_of(spelt,
                             [&](const Passed *other) { return other->outer == passed.outer; }))
      spelt.push_back(&passed);
  for (const Passed *passed : spelt)
    if (!step_.isOver())
      takeField(*passed, *output.memos.find(passed->inner->number));
  Arguments results = takeResults(output);
  if (forms_.empty() || !step_.relates())
    return results;
  for (const Passed &passed : fields_)
    if (passed.field.isWritten && hasNumber(passed.value.value, passed.inner->type))
      substitute(entryDimOf(step_.pass, passed.inner->dim), passed.value);
  for (std::size_t index = 0;
       index < std::min(function_.parameters.size(), arguments_.values.size()); ++index) {
    const ir::Type &type = step_.program.variables[function_.parameters[index]].type;
    Operand given = coerce(step_, arguments_.values[index], arguments_.types[index], type);
    if (type.kind == ir::Type::Int && given.value.kind == Value::Number)
      given = convert(step_, std::move(given), type.bits, type.isSigned);
    if (hasNumber(given.value, type))
      substitute(entryDimOf(step_.pass, function_.parameters[index]), given);
  }
  if (!step_.isOver())
    assumeOutput(*output.relations);
  return results;
}

} // namespace numan::fixpoint
