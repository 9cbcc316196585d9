#include "flow/member_places.h"

#include "flow/walk.h"

namespace numan::fixpoint {

static bool isUnion(const ir::CType &type) {
  return type.fields.size() > 1 && type.fields[1].offset == 0;
}

static MemberPlace placeOfGlobal(ir::ObjectId id, const ir::CType::Field &field) {
  return {allGlobals, id, &field, false, id};
}

MemberPlaces::MemberPlaces(const ir::Program &program, bool isOfGlobals)
    : program_(program), isOfGlobals_(isOfGlobals) {
  for (ir::ObjectId id = 0; id < program.objects.size() && isOfGlobals; ++id)
    if (const ir::Object &object = program.objects[id];
        object.kind == ir::Object::Global && !object.isConstant && !object.name.empty() &&
        object.cType != ir::none && program.cTypes[object.cType].kind != ir::CType::Record)
      globals_.emplace(id, ir::CType::Field{object.name, 0, object.cType});
  std::map<std::tuple<std::string_view, std::uint64_t, ir::Position>, ir::CTypeId> byDefinition;
  for (ir::CTypeId id = 0; id < program.cTypes.size(); ++id) {
    const ir::CType &type = program.cTypes[id];
    firstCopy_.push_back(
        type.name.empty()
            ? id
            : byDefinition.try_emplace({type.name, type.size, type.position}, id).first->second);
  }
}

MemberPlaces::Inside MemberPlaces::pointeeOf(ir::ExprId pointer) const {
  const ir::Expr &expr = program_.exprs[pointer];
  const auto behind = [&](ir::CTypeId type) {
    return Inside{type != ir::none && program_.cTypes[type].kind == ir::CType::Pointer
                      ? program_.cTypes[type].element
                      : ir::none};
  };
  switch (expr.op) {
  case ir::Op::Var:
    if (const auto known = temporaries_.find(expr.id); known != temporaries_.end())
      return known->second;
    return behind(program_.variables[expr.id].cType);
  case ir::Op::Address:
    return {program_.objects[expr.id].cType};
  case ir::Op::Load:
  case ir::Op::VolatileLoad:
    return behind(descend(pointeeOf(expr.operands[0]), &expr.type, {}).scalar);
  case ir::Op::PtrAdd: {
    Inside inside = pointeeOf(expr.operands[0]);
    if (const ir::Expr &bytes = program_.exprs[expr.operands[1]];
        bytes.op == ir::Op::Constant && bytes.value > INT32_MIN && bytes.value < INT32_MAX)
      inside.offset += static_cast<Offset>(bytes.value);
    return inside;
  }
  default:
    return {};
  }
}

MemberPlaces::Found MemberPlaces::descend(Inside inside, const ir::Type *type,
                                          std::optional<MemberPlace> around) const {
  if (inside.type == ir::none)
    return {};
  const ir::CTypeId id = firstCopy_[inside.type];
  const ir::CType &own = program_.cTypes[id];
  const auto size = static_cast<Offset>(own.size);
  const auto isOpenEnded = [&](const ir::CType::Field &field) {
    return field.type != ir::none && program_.cTypes[field.type].size == 0;
  };
  if (size > 0 && (own.fields.empty() || !isOpenEnded(own.fields.back())))
    inside.offset = (inside.offset % size + size) % size;
  if (own.kind == ir::CType::Array) {
    const Found element = descend({own.element, inside.offset}, type, {});
    return {element.member ? element.member : around, element.scalar};
  }
  if (own.kind != ir::CType::Record) {
    const bool matches = type && inside.offset == 0 && own.size * 8 == type->bits &&
                         (own.kind == ir::CType::Pointer) == (type->kind == ir::Type::Pointer);
    return matches ? Found{around, id} : Found();
  }
  if (!own.name.empty() && !(around && (around->isInUnion || isUnion(own))))
    around = MemberPlace{id};
  for (const ir::CType::Field &field : own.fields) {
    const Offset at = inside.offset - static_cast<Offset>(field.offset);
    if (field.type == ir::none || at < 0 ||
        (!isOpenEnded(field) && at >= static_cast<Offset>(program_.cTypes[field.type].size)))
      continue;
    std::optional<MemberPlace> member;
    if (around)
      member = {around->record, around->offset + static_cast<Offset>(field.offset), &field,
                around->isInUnion || isUnion(own)};
    if (!type && program_.cTypes[field.type].kind == ir::CType::Array)
      return {member};
    if (const Found found = descend({field.type, at}, type, member);
        type ? found.scalar != ir::none : found.member.has_value())
      return found;
  }
  return {};
}

std::optional<MemberPlace> MemberPlaces::globalAt(ir::ExprId address) const {
  const ir::Expr &base = baseOf(program_, address);
  const auto found = base.op == ir::Op::Address ? globals_.find(base.id) : globals_.end();
  return found == globals_.end() ? std::nullopt
                                 : std::optional(placeOfGlobal(found->first, found->second));
}

std::optional<MemberPlace> MemberPlaces::at(ir::ExprId address, const ir::Type &type) const {
  const Found found = descend(pointeeOf(address), &type, {});
  return found.scalar == ir::none ? std::nullopt : isOfGlobals_ ? globalAt(address) : found.member;
}

std::optional<MemberPlace> MemberPlaces::arrayAt(ir::ExprId pointer) const {
  if (!isOfGlobals_)
    return descend(pointeeOf(pointer), nullptr, {}).member;
  const auto global = globalAt(pointer);
  return global && program_.cTypes[global->field->type].kind == ir::CType::Array ? global
                                                                                 : std::nullopt;
}

void MemberPlaces::noteAssignment(ir::VarId variable, ir::ExprId value) {
  if (const ir::Variable &own = program_.variables[variable];
      own.cType == ir::none && own.type.kind == ir::Type::Pointer)
    if (const Inside inside = pointeeOf(value); inside.type != ir::none)
      temporaries_.try_emplace(variable, inside);
}

void MemberPlaces::collectMembers(ir::CTypeId type, MemberPlace start,
                                  std::vector<MemberPlace> &out) const {
  for (const ir::CType::Field &field : program_.cTypes[type].fields) {
    if (field.type == ir::none)
      continue;
    const MemberPlace member{start.record, start.offset + static_cast<Offset>(field.offset), &field,
                             start.isInUnion || isUnion(program_.cTypes[type])};
    if (const ir::CType &inner = program_.cTypes[field.type];
        inner.kind == ir::CType::Record &&
        (inner.name.empty() || member.isInUnion || isUnion(inner)))
      collectMembers(field.type, member, out);
    else
      out.push_back(member);
  }
}

std::vector<MemberPlace> MemberPlaces::membersOf(ir::CTypeId record) const {
  std::vector<MemberPlace> members;
  if (record != allGlobals)
    collectMembers(record, {record}, members);
  else
    for (const auto &[id, field] : globals_)
      members.push_back(placeOfGlobal(id, field));
  return members;
}

} // namespace numan::fixpoint
