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
         Range(floorDivide(-object.header, object.stride), maxObjectSize / object.stride), ir::none,
         object.header, object.stride});
    if (object.isUsedBefore)
      all_.push_back({Parameter::Before,
                      id,
                      pointer,
                      {0, maxObjectSize / object.stride},
                      ir::none,
                      0,
                      object.header ? object.header : object.stride});
  }
  std::vector<Parameter> parameters;
  for (const Unknown &unknown : all_)
    parameters.push_back(
        {unknown.kind, unknown.name,
         unknown.kind >= Parameter::StringLength ? layout.objects[unknown.id].pointer.name : ""});
  parameters_ = std::make_shared<const std::vector<Parameter>>(std::move(parameters));
}

std::optional<Dim> Unknowns::lengthOf(std::uint32_t object) const {
  for (Dim index = 0; index < all_.size(); ++index)
    if (all_[index].kind == Parameter::Length && all_[index].id == object)
      return index;
  return std::nullopt;
}

bool Unknowns::liesBehind(Dim index, std::uint32_t object) const {
  const Unknown &unknown = all_[index];
  if (unknown.kind == Parameter::Product)
    return liesBehind(unknown.id, object) || liesBehind(unknown.factor, object);
  std::uint32_t at =
      unknown.kind == Parameter::Number ? layout.numbers[unknown.id].slot.holder : unknown.id;
  while (at != ir::none && at != object)
    at = layout.objects[at].pointer.holder;
  return at == object;
}

std::optional<Dim> Unknowns::anchorOf(Dim index) const {
  return all_[index].kind == Parameter::Length ? lengthOf(layout.objects[all_[index].id].anchor)
                                               : std::nullopt;
}

std::optional<Constraint> Unknowns::limitOfCount(const Constraint &premise) const {
  const std::vector<LinearExpr::Term> &terms = premise.expr().terms();
  const Unknown &count = all_[terms.front().variable], &length = all_[terms.back().variable];
  if (count.kind != Parameter::Number || !length.isRoom() ||
      count.range.hi() <= length.range.hi() ||
      premise != (Variable(terms.front().variable) <= Variable(terms.back().variable)))
    return std::nullopt;
  return Variable(terms.front().variable) <= toInteger(length.range.hi());
}

Range Unknowns::rangeOf(const LinearExpr &form) const {
  Range sum = Range::constant(toWide(form.constant()));
  for (const auto &[variable, coefficient] : form.terms())
    sum = sum + all_[variable].range * Range::constant(toWide(coefficient));
  return sum;
}

bool Unknowns::mentionsLength(const Constraint &constraint) const {
  return std::ranges::any_of(constraint.expr().terms(), [&](const LinearExpr::Term &term) {
    return all_[term.variable].isRoom();
  });
}

bool Unknowns::asksForRoom(const Clause &clause) const {
  return std::ranges::any_of(clause, [&](const Constraint &literal) {
    return mentionsLength(literal) &&
           std::ranges::all_of(literal.expr().terms(), [&](const LinearExpr::Term &term) {
             return !all_[term.variable].isRoom() || term.coefficient.sign() < 0;
           });
  });
}

Requirement Unknowns::requirementOf(Formula formula) const {
  return {parameters_, std::move(formula)};
}

} // namespace numan::fixpoint
