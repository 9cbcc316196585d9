#include "contracts/unknowns.h"

#include "state/relations.h"

namespace numan::fixpoint {
namespace {

std::string asFactor(const std::string &name) {
  return name.starts_with('*') ? "(" + name + ")" : name;
}

void append(std::string &text, const char *separator, const std::string &part) {
  text += (text.empty() ? "" : separator) + part;
}

} // namespace

Unknowns::Unknowns(const InputLayout &layout, Wide maxObjectSize) : layout(layout) {
  for (std::uint32_t id = 0; id < layout.numbers.size(); ++id) {
    const InputNumber &number = layout.numbers[id];
    all_.push_back({Unknown::Number, id, number.place.name, Value::any(number.type).range});
  }
  for (const auto &[left, right] : layout.products)
    all_.push_back({Unknown::Product, left,
                    asFactor(all_[left].name) + "*" + asFactor(all_[right].name),
                    all_[left].range * all_[right].range, right});
  for (std::uint32_t id = 0; id < layout.objects.size(); ++id) {
    const InputObject &object = layout.objects[id];
    const std::string &pointer = object.pointer.name;
    if (pointer.empty())
      continue;
    if (object.isString)
      all_.push_back({Unknown::StringLength, id, "strlen(" + pointer + ")", {0, maxObjectSize}});
    const std::string measured =
        object.flexibleMember.empty() ? pointer : asFactor(pointer) + "->" + object.flexibleMember;
    all_.push_back(
        {Unknown::Length, id, "len(" + measured + ")",
         Range(floorDivide(-object.header, object.stride), maxObjectSize / object.stride)});
  }
}

Range Unknowns::rangeOf(const LinearExpr &form) const {
  Range sum = Range::constant(toWide(form.constant()));
  for (const auto &[variable, coefficient] : form.terms())
    sum = sum + all_[variable].range * Range::constant(toWide(coefficient));
  return sum;
}

bool Unknowns::mentionsLength(const Constraint &constraint) const {
  return std::ranges::any_of(constraint.expr().terms(), [&](const LinearExpr::Term &term) {
    return all_[term.variable].kind == Unknown::Length;
  });
}

bool Unknowns::asksForRoom(const Clause &clause) const {
  return std::ranges::any_of(clause, [&](const Constraint &literal) {
    return mentionsLength(literal) &&
           std::ranges::all_of(literal.expr().terms(), [&](const LinearExpr::Term &term) {
             return all_[term.variable].kind != Unknown::Length || term.coefficient.sign() < 0;
           });
  });
}

/// Nothing is subtracted, so that unsigned operands read as they are meant.
std::string Unknowns::spell(const Constraint &literal) const {
  std::string left, right;
  for (const auto &[variable, coefficient] : literal.expr().terms()) {
    const Integer size = coefficient.sign() < 0 ? -coefficient : coefficient;
    const std::string &name = all_[variable].name;
    append(coefficient.sign() > 0 ? left : right, " + ",
           size.isOne() ? name : size.toString() + "*" + asFactor(name));
  }
  const Integer &constant = literal.expr().constant();
  if (left.empty() && !mentionsLength(literal))
    return right + (constant.isOne() ? " > 0" : " >= " + constant.toString());
  if (left.empty()) {
    const Unknown &length = all_[literal.expr().terms().front().variable];
    // No elements of a flexible member, or fewer, means the rest of its struct.
    return literal.expr().terms().size() == 1 && constant.sign() <= 0
               ? "1 <= len(" + layout.objects[length.id].pointer.name + ")"
               : constant.toString() + " <= " + right;
  }
  if (constant.isOne())
    return left + " < " + (right.empty() ? "0" : right);
  if (right.empty())
    return left + " <= " + (-constant).toString();
  if (!constant.isZero())
    append(constant.sign() > 0 ? left : right, " + ",
           (constant.sign() > 0 ? constant : -constant).toString());
  return left + " <= " + right;
}

std::string Unknowns::spell(const Formula &formula) const {
  const auto rank = [&](const Constraint &literal) {
    const std::vector<LinearExpr::Term> &terms = literal.expr().terms();
    return std::tuple(terms.back().variable, terms.size(), terms.front().variable,
                      -terms.front().coefficient.sign());
  };
  Formula sorted = formula;
  for (Clause &clause : sorted)
    std::ranges::stable_sort(clause, {}, rank);
  std::ranges::stable_sort(sorted, {}, [&](const Clause &clause) {
    const LinearExpr::Term &last = clause.back().expr().terms().back();
    return std::tuple(last.variable, last.coefficient.sign(), clause.back().expr().terms().size());
  });
  std::string text;
  for (const Clause &clause : sorted) {
    std::string alternatives;
    for (const Constraint &literal : clause)
      append(alternatives, " || ", spell(literal));
    append(text, " && ",
           clause.size() > 1 && sorted.size() > 1 ? "(" + alternatives + ")" : alternatives);
  }
  return text;
}

} // namespace numan::fixpoint
