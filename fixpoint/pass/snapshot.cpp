#include "pass/snapshot.h"

#include "flow/walk.h"
#include "state/relations.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

ir::Type typeOf(const ir::Program &program, const ir::Point::InScope &scalar) {
  if (scalar.variable != ir::none)
    return program.variables[scalar.variable].type;
  const ir::Object &object = program.objects[scalar.object];
  const ir::CType::Kind kind =
      object.cType == ir::none ? ir::CType::Other : program.cTypes[object.cType].kind;
  return {kind == ir::CType::Pointer ? ir::Type::Pointer
          : kind == ir::CType::Float ? ir::Type::Float
                                     : ir::Type::Int,
          kind == ir::CType::Signed,
          static_cast<std::uint32_t>(std::min<std::uint64_t>(object.size, 16) * 8)};
}

Relation boundOn(std::uint32_t quantity, int sign, Wide bound) {
  return {{{quantity, sign > 0 ? "1" : "-1"}}, Relation::LessEqual, decimal(sign * bound)};
}

void addRange(std::vector<Relation> &out, std::uint32_t quantity, const Range &range,
              bool withStride) {
  if (range.hasLo())
    out.push_back(boundOn(quantity, -1, range.lo()));
  if (range.hasHi())
    out.push_back(boundOn(quantity, 1, range.hi()));
  if (withStride && range.stride() > 1)
    out.push_back(
        {{{quantity, "1"}}, Relation::Equal, decimal(range.phase()), decimal(range.stride())});
}

} // namespace

Snapshot::Snapshot(Pass &pass, const State &state, const std::vector<ir::Point::InScope> &scope)
    : relations_(state.relations) {
  std::vector<Dim> kept;
  for (const ir::Point::InScope &name : scope) {
    Scalar &scalar = scalars_.emplace_back(Scalar{name});
    const ir::Type type = typeOf(pass.program, name);
    Value value = Value::any(type);
    if (name.variable != ir::none) {
      scalar.dim = name.variable;
      if (const Value *known = state.variables.find(name.variable))
        value = *known;
    } else if (const Region *region = state.regions.find(name.object); region && type.bits) {
      value = region->contents.read(Slots::at(0, type.bits / 8), type, pass.memory());
      scalar.dim = pass.names.intern({DimInfo::Cell, name.object, 0, type});
      if (scalar.dim != noDim && pass.names.dim(scalar.dim).type.isSigned != type.isSigned)
        scalar.dim = noDim;
    }
    scalar.hasNumber =
        type.kind == ir::Type::Pointer ? value.isAddress() : type.kind != ir::Type::Float;
    if (type.kind == ir::Type::Int)
      scalar.range = wrap(value.asNumber(type.bits).range, type.bits, type.isSigned);
    else if (scalar.hasNumber)
      scalar.range = value.range;
    if (!relations_ || scalar.dim == noDim || !scalar.hasNumber)
      continue;
    kept.push_back(scalar.dim);
    if (pass.options.keepsRanges) {
      const Range related = boundsOf(pass, *relations_, Variable(scalar.dim));
      assumeInformative(*relations_, Variable(scalar.dim), scalar.range, related);
      scalar.range = meet(scalar.range, related);
    }
  }
  std::sort(kept.begin(), kept.end());
  if (relations_)
    relations_->keepOnly([&](Variable variable) {
      return std::binary_search(kept.begin(), kept.end(), variable.index());
    });
}

void Snapshot::join(const Snapshot &other) {
  for (std::size_t index = 0; index < scalars_.size(); ++index) {
    Scalar &scalar = scalars_[index];
    scalar.range = fixpoint::join(scalar.range, other.scalars_[index].range);
    scalar.hasNumber &= other.scalars_[index].hasNumber;
  }
  if (relations_)
    relations_->join(*other.relations_);
}

Facts Snapshot::facts(Pass &pass) const {
  Facts facts;
  std::vector<Relation> ranges;
  std::map<Dim, std::uint32_t> quantityOfDim;
  for (const Scalar &scalar : scalars_) {
    const ir::Type type = typeOf(pass.program, scalar.name);
    if (type.kind == ir::Type::Float)
      continue;
    const auto index = static_cast<std::uint32_t>(facts.quantities.size());
    facts.quantities.push_back(quantityOf(pass.program, scalar.name));
    // A pointer that stays at the start of its object says nothing worth reading.
    if (!scalar.hasNumber || (type.kind == ir::Type::Pointer && scalar.range.is(0)))
      continue;
    if (scalar.range.isEmpty())
      return facts;
    quantityOfDim[scalar.dim] = index;
    addRange(ranges, index, scalar.range, pass.options.reportsStrides);
  }
  if (!relations_) {
    facts.disjuncts.push_back(std::move(ranges));
    return facts;
  }
  for (const Factored &disjunct : relations_->disjuncts()) {
    std::vector<Relation> &out = facts.disjuncts.emplace_back(ranges);
    const auto add = [&](const LinearExpr &form, Relation::Kind kind, const Integer &modulus) {
      Relation relation{
          {}, kind, (-form.constant()).toString(), modulus.isZero() ? "" : modulus.toString()};
      for (const auto &[dim, coefficient] : form.terms()) {
        const auto quantity = quantityOfDim.find(dim);
        if (quantity == quantityOfDim.end())
          return;
        relation.terms.push_back({quantity->second, coefficient.toString()});
      }
      out.push_back(std::move(relation));
    };
    for (const Constraint &constraint : disjunct.constraints())
      add(constraint.expr(),
          constraint.isEquality() ? Relation::Equal
          : constraint.isStrict() ? Relation::Less
                                  : Relation::LessEqual,
          0);
    for (const Congruence &congruence : disjunct.congruences())
      if (!congruence.modulus().isOne() || !pass.options.domainOptions.integers)
        add(congruence.expr(), Relation::Equal, congruence.modulus());
  }
  return facts;
}

Quantity quantityOf(const ir::Program &program, const ir::Point::InScope &scalar) {
  const std::string &name = scalar.variable != ir::none ? program.variables[scalar.variable].name
                                                        : program.objects[scalar.object].name;
  const ir::Type type = typeOf(program, scalar);
  if (type.kind == ir::Type::Pointer)
    return {"offset(" + name + ")", "", "", true};
  if (type.kind != ir::Type::Int || type.bits == 0)
    return {name};
  const Integer half = Integer::powerOfTwo(type.bits - 1);
  return {name, (type.isSigned ? -half : 0).toString(),
          ((type.isSigned ? half : 2 * half) - 1).toString()};
}

Facts describeVariablesOf(Pass &pass, const State &state, std::array<ir::ExprId, 2> exprs) {
  constexpr std::size_t mostVariables = 4;
  const auto &variables = pass.program.variables;
  std::vector<ir::VarId> chosen;
  const auto choose = [&](ir::VarId variable) {
    if (!variables[variable].name.empty() && chosen.size() < mostVariables &&
        std::count(chosen.begin(), chosen.end(), variable) == 0)
      chosen.push_back(variable);
  };
  for (const ir::ExprId expr : exprs)
    forEachVariable(pass.program, expr, choose);
  if (state.relations)
    for (const ir::VarId variable : std::vector(chosen))
      for (const Variable related : state.relations->relatedTo(Variable(variable)))
        if (pass.names.isVariable(related.index()) &&
            variables[related.index()].function == variables[variable].function)
          choose(static_cast<ir::VarId>(related.index()));
  std::sort(chosen.begin(), chosen.end());
  std::vector<ir::Point::InScope> scope;
  for (const ir::VarId variable : chosen)
    scope.push_back({variable});
  return Snapshot(pass, state, scope).facts(pass);
}

} // namespace numan::fixpoint
