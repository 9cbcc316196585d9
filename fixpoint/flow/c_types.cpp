#include "flow/c_types.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace numan::fixpoint {
namespace {

void collectMembers(const ir::Program &program, Member member, std::vector<Member> &out) {
  constexpr std::size_t mostMembers = 400;
  if (member.type == ir::none || out.size() == mostMembers)
    return;
  const ir::CType &type = program.cTypes[member.type];
  Slots &slots = member.slots;
  if (type.kind == ir::CType::Record) {
    for (const ir::CType::Field &field : type.fields) {
      const auto at = static_cast<Offset>(field.offset);
      Member inner{{slots.first + at, slots.last + at, slots.stride}, field.type};
      inner.record = member.type;
      inner.field = static_cast<std::uint32_t>(&field - type.fields.data());
      if (slots.isSingle())
        inner.path =
            member.path + (member.path.empty() || field.name.empty() ? "" : ".") + field.name;
      if (field.countedBy != ir::none)
        inner.countOffset = slots.first + static_cast<Offset>(type.fields[field.countedBy].offset);
      collectMembers(program, std::move(inner), out);
    }
  } else if (type.kind == ir::CType::Array && type.size > 0 && type.element != ir::none) {
    const auto step = static_cast<Offset>(program.cTypes[type.element].size);
    if (const Offset span = static_cast<Offset>(type.size) - step; span > 0)
      slots = {slots.first, slots.last + span, std::gcd(slots.stride, step)};
    else
      member.path += "[0]";
    collectMembers(
        program,
        {slots, type.element, slots.isSingle() ? member.path : "", {}, member.record, member.field},
        out);
  } else if (type.kind != ir::CType::Other && type.size > 0) {
    slots.size = static_cast<Offset>(type.size);
    out.push_back(std::move(member));
  }
}

/// `at` holds the offsets of the objects of the type.
void collectIrregular(const ir::Program &program, ir::CTypeId id, Slots at,
                      std::vector<Slots> &out) {
  constexpr std::size_t mostParts = 100;
  if (id == ir::none)
    return;
  const ir::CType &type = program.cTypes[id];
  const auto size = static_cast<Offset>(type.size);
  const auto add = [&](Offset begin, Offset end) {
    const Slots part{at.first + begin, at.last + begin, at.stride, end - begin};
    if (begin < end)
      out.push_back(part.isSingle() || part.size <= part.stride
                        ? part
                        : Slots::at(part.first, part.end() - part.first));
  };
  if (type.kind == ir::CType::Other || out.size() > mostParts)
    return add(0, size);
  if (type.kind == ir::CType::Array && size > 0 && type.element != ir::none) {
    const auto step = static_cast<Offset>(program.cTypes[type.element].size);
    if (size > step)
      at = {at.first, at.last + size - step, std::gcd(at.stride, step)};
    return collectIrregular(program, type.element, at, out);
  }
  Offset end = 0;
  for (const ir::CType::Field &field : type.fields) {
    const auto begin = static_cast<Offset>(field.offset);
    if (begin < end)
      return add(0, size);
    add(end, begin);
    collectIrregular(program, field.type, {at.first + begin, at.last + begin, at.stride}, out);
    end =
        begin + (field.type == ir::none ? 0 : static_cast<Offset>(program.cTypes[field.type].size));
  }
  if (type.kind == ir::CType::Record)
    add(end, size);
}

} // namespace

std::vector<Slots> irregularPartsOf(const ir::Program &program, ir::CTypeId type) {
  std::vector<Slots> parts;
  collectIrregular(program, type, {}, parts);
  return parts;
}

std::vector<Member> membersOf(const ir::Program &program, ir::CTypeId type) {
  std::vector<Member> members;
  collectMembers(program, {{}, type}, members);
  return members;
}

std::optional<Member> memberAt(const ir::Program &program, ir::CTypeId type, Range offsets) {
  Member found;
  for (;;) {
    type = withoutArrays(program, type);
    if (type == ir::none || program.cTypes[type].size == 0 || offsets.isEmpty())
      return std::nullopt;
    const ir::CType &own = program.cTypes[type];
    const ir::CType::Field *flexible = flexibleMemberOf(program, type);
    if (const Wide size = own.size; !flexible && !offsets.isWithin({0, size - 1})) {
      const Wide start = floorDivide(offsets.lo(), size) * size;
      offsets = offsets.hi() - start < size
                    ? offsets - Range::constant(start)
                    : Range(0, size - 1)
                          .congruent(commonDivisor(offsets.stride(), size), offsets.phase());
    }
    if (own.kind != ir::CType::Record) {
      found.type = type;
      return offsets.is(0) && own.kind != ir::CType::Other ? std::optional(found) : std::nullopt;
    }
    const ir::CType::Field *inside = nullptr;
    for (const ir::CType::Field &field : own.fields) {
      const Wide size = field.type == ir::none ? 0 : program.cTypes[field.type].size;
      const Range bytes(field.offset, &field == flexible ? infinity : field.offset + size - 1);
      if (meet(offsets, bytes).isEmpty())
        continue;
      if (inside || !offsets.isWithin(bytes))
        return std::nullopt;
      inside = &field;
    }
    if (!inside || (own.fields.size() > 1 && own.fields[1].offset == 0))
      return std::nullopt;
    found.record = std::exchange(type, inside->type);
    found.field = static_cast<std::uint32_t>(inside - own.fields.data());
    offsets = offsets - Range::constant(inside->offset);
  }
}

const ir::CType::Field *flexibleMemberOf(const ir::Program &program, ir::CTypeId type) {
  if (!isRecord(program, type) || program.cTypes[type].fields.empty())
    return nullptr;
  const ir::CType::Field &last = program.cTypes[type].fields.back();
  if (last.type == ir::none)
    return nullptr;
  const ir::CType &array = program.cTypes[last.type];
  return array.kind == ir::CType::Array && array.size == 0 && array.element != ir::none &&
                 program.cTypes[array.element].size > 0
             ? &last
             : nullptr;
}

ir::CTypeId withoutArrays(const ir::Program &program, ir::CTypeId type) {
  while (type != ir::none && program.cTypes[type].kind == ir::CType::Array)
    type = program.cTypes[type].element;
  return type;
}

bool isRecord(const ir::Program &program, ir::CTypeId type) {
  return type != ir::none && program.cTypes[type].kind == ir::CType::Record;
}

bool isBytes(const ir::Program &program, ir::CTypeId type) {
  if (type == ir::none)
    return true;
  const ir::CType &own = program.cTypes[type];
  return own.kind == ir::CType::Other || own.size == 0 ||
         (own.size == 1 && (own.kind == ir::CType::Signed || own.kind == ir::CType::Unsigned));
}

bool isSameRecord(const ir::Program &program, ir::CTypeId a, ir::CTypeId b) {
  const ir::CType &x = program.cTypes[a], &y = program.cTypes[b];
  return a == b || (x.kind == y.kind && x.size == y.size &&
                    std::ranges::equal(x.fields, y.fields, [](const auto &f, const auto &g) {
                      return f.offset == g.offset && f.name == g.name;
                    }));
}

bool isSameType(const ir::Program &program, ir::CTypeId a, ir::CTypeId b) {
  a = withoutArrays(program, a);
  b = withoutArrays(program, b);
  if (isBytes(program, a) || isBytes(program, b))
    return isBytes(program, a) && isBytes(program, b);
  if (isRecord(program, a) || isRecord(program, b))
    return isSameRecord(program, a, b);
  const ir::CType &x = program.cTypes[a], &y = program.cTypes[b];
  return x.size == y.size && scalarType(x).kind == scalarType(y).kind &&
         (x.kind != ir::CType::Pointer || isSameType(program, x.element, y.element));
}

bool containsRecord(const ir::Program &program, ir::CTypeId outer, ir::CTypeId inner) {
  outer = withoutArrays(program, outer);
  return isRecord(program, outer) &&
         (isSameRecord(program, outer, inner) ||
          std::ranges::any_of(program.cTypes[outer].fields, [&](const ir::CType::Field &field) {
            return containsRecord(program, field.type, inner);
          }));
}

ir::Type scalarType(const ir::CType &type) {
  return {type.kind == ir::CType::Pointer ? ir::Type::Pointer
          : type.kind == ir::CType::Float ? ir::Type::Float
                                          : ir::Type::Int,
          type.kind == ir::CType::Signed, static_cast<std::uint32_t>(type.size * 8)};
}

} // namespace numan::fixpoint
