// Lets a struct keep its relations when it is copied: its scalars are loaded before the `memcpy`,
// which has the checks, and stored again after it. That changes nothing, so the types that choose
// the scalars are only hints.
#include "system/system.h"

#include <algorithm>

namespace numan::frontend::system {
namespace {

class Copies {
public:
  explicit Copies(Editor &editor)
      : editor_(editor), program_(editor.program), exprs_(editor.exprs) {}

  void restateIn(FunctionId function, ir::Block &block) {
    std::vector<ir::Statement> statements;
    for (const ir::Statement &statement : block.statements) {
      const std::vector<Scalar> scalars = statement.kind == ir::Statement::Call
                                              ? copiedBy(program_.calls[statement.id])
                                              : std::vector<Scalar>();
      if (scalars.empty())
        statements.push_back(statement);
      else
        restate(function, statement, scalars, statements);
    }
    block.statements = std::move(statements);
  }

private:
  /// A place in an object of a type.
  struct Place {
    CTypeId type = none;
    std::uint64_t offset = 0;
  };
  struct Scalar {
    std::uint64_t offset;
    ir::Type type;
  };

  Place pointeeOf(CTypeId pointer) const {
    return pointer != none && program_.cTypes[pointer].kind == ir::CType::Pointer
               ? Place{program_.cTypes[pointer].element}
               : Place();
  }

  /// A variable index stands for the first element.
  Place placeOf(ExprId address) const {
    const ir::Expr expr = exprs_[address];
    if (expr.op == Op::Address)
      return {program_.objects[expr.id].cType};
    if (expr.op == Op::Var)
      return pointeeOf(program_.variables[expr.id].cType);
    if (expr.op == Op::Load)
      return pointeeOf(partAt(placeOf(expr.operands[0]), expr.type.bits / 8, ir::CType::Pointer));
    if (expr.op != Op::PtrAdd)
      return {};
    Place place = placeOf(expr.operands[0]);
    place.offset += std::max<Int128>(exprs_.constantOf(expr.operands[1]).value_or(0), 0);
    return place;
  }

  /// The type of the kind and size that starts at the place, or none.
  CTypeId partAt(Place place, std::uint64_t size, ir::CType::Kind kind) const {
    if (place.type == none)
      return none;
    const ir::CType &type = program_.cTypes[place.type];
    if (type.kind == ir::CType::Array)
      return partAt({type.element, place.offset}, size, kind);
    if (type.kind == kind && size > 0 && type.size == size && place.offset % size == 0)
      return place.type;
    for (auto field = type.fields.rbegin(); field != type.fields.rend(); ++field)
      if (field->offset <= place.offset)
        return partAt({field->type, place.offset - field->offset}, size, kind);
    return none;
  }

  /// Those outside arrays and unions.
  void collectScalars(Place place, std::vector<Scalar> &scalars) const {
    if (place.type == none)
      return;
    const ir::CType &type = program_.cTypes[place.type];
    const auto bits = static_cast<std::uint32_t>(type.size * 8);
    if (type.kind == ir::CType::Pointer && bits == program_.pointerBits)
      scalars.push_back({place.offset, exprs_.pointerType()});
    else if ((type.kind == ir::CType::Signed || type.kind == ir::CType::Unsigned) && bits <= 64)
      scalars.push_back({place.offset, intType(bits, type.kind == ir::CType::Signed)});
    else if (std::ranges::adjacent_find(type.fields, {}, &ir::CType::Field::offset) ==
             type.fields.end())
      for (const ir::CType::Field &field : type.fields)
        collectScalars({field.type, place.offset + field.offset}, scalars);
  }

  /// None unless the call copies one struct that can have relations, to a place that stays put.
  std::vector<Scalar> copiedBy(const ir::Call &call) const {
    constexpr std::size_t mostScalars = 12;
    const FunctionId callee = editor_.calleeOf(call);
    if (callee == none || call.arguments.size() != 3 ||
        !program_.functions[callee].blocks.empty() ||
        (program_.functions[callee].name != "memcpy" &&
         program_.functions[callee].name != "memmove"))
      return {};
    const ExprId to = call.arguments[0], from = call.arguments[1];
    const Int128 size = exprs_.constantOf(call.arguments[2]).value_or(0);
    const ir::Expr source = baseOf(program_, from);
    if (size <= 0 || exprs_.typeOf(to).kind != ir::Type::Pointer ||
        exprs_.typeOf(from).kind != ir::Type::Pointer || exprs_.traits(to).readsMemory ||
        exprs_.traits(to).isArbitrary || exprs_.traits(from).isArbitrary ||
        (source.op == Op::Address && program_.objects[source.id].name.empty() &&
         program_.objects[source.id].isConstant) ||
        std::ranges::any_of(call.results, [&](VarId id) { return exprs_.mentions(to, id); }))
      return {};
    const auto bytes = static_cast<std::uint64_t>(size);
    const CTypeId record = partAt(placeOf(to), bytes, ir::CType::Record);
    std::vector<Scalar> scalars;
    collectScalars({record != none ? record : partAt(placeOf(from), bytes, ir::CType::Record)},
                   scalars);
    std::erase_if(scalars, [&](const Scalar &scalar) {
      return scalar.type.bits == 0 || scalar.offset + scalar.type.bits / 8 > bytes;
    });
    return scalars.size() > 1 && scalars.size() <= mostScalars ? scalars : std::vector<Scalar>();
  }

  void restate(FunctionId function, const ir::Statement &copy, const std::vector<Scalar> &scalars,
               std::vector<ir::Statement> &out) {
    const ExprId to = program_.calls[copy.id].arguments[0],
                 from = program_.calls[copy.id].arguments[1];
    if (exprs_.traits(to).hasCheck && exprs_.traits(from).hasCheck)
      out.push_back({ir::Statement::Evaluate, none, to});
    std::vector<ir::Statement> stores;
    for (const auto &[offset, type] : scalars) {
      const VarId held = append(program_.variables, {.type = type, .function = function});
      out.push_back(
          {ir::Statement::Assign, held, exprs_.load(type, exprs_.moved(from, offset), none)});
      stores.push_back(
          {ir::Statement::Store, none, exprs_.variable(held), exprs_.moved(to, offset)});
    }
    out.push_back(copy);
    out.insert(out.end(), stores.begin(), stores.end());
  }

  Editor &editor_;
  ir::Program &program_;
  Expressions &exprs_;
};

} // namespace

void restateCopiedFields(Editor &editor) {
  Copies copies(editor);
  for (FunctionId id = 0; id < editor.program.functions.size(); ++id)
    for (ir::Block &block : editor.program.functions[id].blocks)
      copies.restateIn(id, block);
}

} // namespace numan::frontend::system
