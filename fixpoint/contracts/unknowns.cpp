#include "contracts/unknowns.h"

#include "state/relations.h"

namespace numan::fixpoint {

Unknowns::Unknowns(const InputLayout &layout, Wide maxObjectSize) : layout(layout) {
  for (std::uint32_t id = 0; id < layout.numbers.size(); ++id) {
    const InputNumber &number = layout.numbers[id];
    all_.push_back({Parameter::Number, id, number.slot.name, Value::any(number.type).range});
  }
  for (const auto &[left, right] : layout.products)
    all_.push_back({Parameter::Product, left,
                    asFactor(all_[left].name) + "*" + asFactor(all_[right].name),
                    all_[left].range * all_[right].range, right});
  for (std::uint32_t id = 0; id < layout.objects.size(); ++id) {
    const InputObject &object = layout.objects[id];
    const std::string &pointer = object.pointer.name;
    if (pointer.empty())
      continue;
    if (object.isString)
      all_.push_back({Parameter::StringLength, id, "strlen(" + pointer + ")", {0, maxObjectSize}});
    const std::string measured =
        object.flexibleMember.empty() ? pointer : asFactor(pointer) + "->" + object.flexibleMember;
    all_.push_back(
        {Parameter::Length, id, "len(" + measured + ")",
         Range(floorDivide(-object.header, object.stride), maxObjectSize / object.stride)});
  }
  std::vector<Parameter> parameters;
  for (const Unknown &unknown : all_)
    parameters.push_back(
        {unknown.kind, unknown.name,
         unknown.kind >= Parameter::StringLength ? layout.objects[unknown.id].pointer.name : ""});
  parameters_ = std::make_shared<const std::vector<Parameter>>(std::move(parameters));
}

Range Unknowns::rangeOf(const LinearExpr &form) const {
  Range sum = Range::constant(toWide(form.constant()));
  for (const auto &[variable, coefficient] : form.terms())
    sum = sum + all_[variable].range * Range::constant(toWide(coefficient));
  return sum;
}

bool Unknowns::mentionsLength(const Constraint &constraint) const {
  return std::ranges::any_of(constraint.expr().terms(), [&](const LinearExpr::Term &term) {
    return all_[term.variable].kind == Parameter::Length;
  });
}

bool Unknowns::asksForRoom(const Clause &clause) const {
  return std::ranges::any_of(clause, [&](const Constraint &literal) {
    return mentionsLength(literal) &&
           std::ranges::all_of(literal.expr().terms(), [&](const LinearExpr::Term &term) {
             return all_[term.variable].kind != Parameter::Length || term.coefficient.sign() < 0;
           });
  });
}

Requirement Unknowns::requirementOf(Formula formula) const {
  return {parameters_, std::move(formula)};
}

} // namespace numan::fixpoint
