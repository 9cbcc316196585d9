#include "explain/c_text.h"

#include "support/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace numan::driver {
namespace {

using ir::Op;

constexpr int maxNodes = 120;

struct Operator {
  Op op;
  const char *text;
  int precedence;
  const char *mirrored = nullptr;
};

constexpr Operator operators[] = {
    {Op::Mul, "*", 12},      {Op::SDiv, "/", 12},      {Op::UDiv, "/", 12},
    {Op::SRem, "%", 12},     {Op::URem, "%", 12},      {Op::FMul, "*", 12},
    {Op::FDiv, "/", 12},     {Op::Add, "+", 11},       {Op::Sub, "-", 11},
    {Op::FAdd, "+", 11},     {Op::FSub, "-", 11},      {Op::Shl, "<<", 10},
    {Op::LShr, ">>", 10},    {Op::AShr, ">>", 10},     {Op::SLt, "<", 9, ">"},
    {Op::ULt, "<", 9, ">"},  {Op::SLe, "<=", 9, ">="}, {Op::ULe, "<=", 9, ">="},
    {Op::Eq, "==", 8, "=="}, {Op::Ne, "!=", 8, "!="},  {Op::And, "&", 7},
    {Op::Xor, "^", 6},       {Op::Or, "|", 5}};

ir::Int128 signedValue(const ir::Expr &constant) {
  const unsigned bits = constant.type.bits;
  if (bits < 2 || bits > 64)
    return constant.value;
  const ir::Int128 modulus = ir::Int128{1} << bits, low = constant.value & (modulus - 1);
  return low < modulus / 2 ? low : low - modulus;
}

} // namespace

Address addressOf(const ir::Program &program, ir::ExprId pointer) {
  Address address{pointer};
  while (program.exprs[address.base].op == Op::PtrAdd) {
    const auto [base, moveId, unused] = program.exprs[address.base].operands;
    const ir::Expr &move = program.exprs[moveId];
    if (move.op == Op::Constant)
      address.offset += signedValue(move);
    else if (move.op == Op::Mul && move.site == ir::none &&
             program.exprs[move.operands[1]].op == Op::Constant)
      address.terms.push_back({move.operands[0], signedValue(program.exprs[move.operands[1]])});
    else
      address.terms.push_back({moveId, 1});
    address.base = base;
  }
  std::ranges::reverse(address.terms);
  return address;
}

CText CSpeller::spell(ir::ExprId id) {
  nodesLeft_ = maxNodes;
  return value(id);
}

Lvalue CSpeller::spellTarget(ir::ExprId pointer) {
  nodesLeft_ = maxNodes;
  return target(pointer, true);
}

ir::CTypeId CSpeller::elementOf(ir::CTypeId type) const {
  return type == ir::none ? ir::none : program_.cTypes[type].element;
}

CText CSpeller::value(ir::ExprId id) {
  if (--nodesLeft_ < 0)
    return {"..."};
  const ir::Expr &expr = program_.exprs[id];
  const auto [first, second, third] = expr.operands;
  switch (expr.op) {
  case Op::Constant:
    if (expr.type.kind == ir::Type::Pointer)
      return {expr.value == 0 ? "NULL" : fmt::format("{:#x}", expr.value)};
    return {fmt::format("{}", expr.type.isSigned ? signedValue(expr) : expr.value)};
  case Op::FloatConstant:
    return {fmt::format("{}", expr.real)};
  case Op::Unknown:
    return {"..."};
  case Op::Var:
    return variable(expr.id);
  case Op::Function:
    return {program_.functions[expr.id].name};
  case Op::Address:
  case Op::PtrAdd:
    return pointerTo(id);
  case Op::Load:
  case Op::VolatileLoad: {
    const Lvalue place = target(first, true);
    return {place.text, place.precedence, elementOf(place.type)};
  }
  case Op::Select: {
    const CText condition = value(first), yes = value(second), no = value(third);
    return {condition.operand(3) + " ? " + yes.text + " : " + no.text, 2, yes.pointee};
  }
  case Op::FNeg:
    return {'-' + value(first).operand(CText::postfix), CText::unary};
  case Op::BytesLeft:
    return {"bytes_left(" + value(first).text + ')'};
  default:
    return second == ir::none || expr.op == Op::Index ? value(first) : binary(expr);
  }
}

CText CSpeller::binary(const ir::Expr &expr) {
  CText left = value(expr.operands[0]), right = value(expr.operands[1]);
  // By the mask of the outcomes that are ordered.
  constexpr const char *floatTests[] = {"?", "==", ">", ">=", "<", "<=", "!=", "?"};
  const auto *known = std::ranges::find(operators, expr.op, &Operator::op);
  Operator op =
      known != std::end(operators) ? *known : Operator{expr.op, floatTests[expr.id & 7], 9};
  if (op.mirrored && program_.exprs[expr.operands[0]].op == Op::Constant) {
    std::swap(left, right);
    op.text = op.mirrored;
  } else if (expr.op == Op::Sub && left.text == "0") {
    return {'-' + right.operand(CText::postfix), CText::unary};
  } else if (expr.op == Op::Add && right.text.starts_with('-') &&
             right.precedence >= CText::unary) {
    right.text.erase(0, 1);
    op.text = "-";
  }
  return {fmt::format("{} {} {}", left.operand(op.precedence), op.text,
                      right.operand(op.precedence + 1)),
          op.precedence};
}

CText CSpeller::variable(ir::VarId id) {
  const ir::Variable &variable = program_.variables[id];
  CText result{variable.name, CText::postfix, elementOf(variable.cType)};
  if (!variable.name.empty())
    return result;
  result.text = "...";
  // A name needs its definition only for the type that it points to.
  if (const std::vector<Spot> &spots = code_.assignments[id];
      spots.size() == 1 && (temporaries_ == Replaced || variable.type.kind == ir::Type::Pointer)) {
    const ir::Statement &only = code_.statementAt(spots[0]);
    result = only.kind == ir::Statement::Call ? call(program_.calls[only.id]) : value(only.value);
  }
  if (temporaries_ == Replaced)
    return result;
  const bool isResult = variable.function != ir::none &&
                        program_.functions[variable.function].results == std::vector{id};
  return {isResult ? "result" : fmt::format("tmp{}", id), CText::postfix, result.pointee};
}

CText CSpeller::call(const ir::Call &call) {
  const std::string name = value(call.callee).operand(CText::postfix);
  std::vector<std::string> arguments;
  for (const ir::ExprId argument : call.arguments)
    arguments.push_back(value(argument).text);
  const ir::Function *callee = code_.calleeOf(call);
  return {name + '(' + join(arguments, ", ") + ')', CText::postfix,
          callee && callee->results.size() == 1
              ? elementOf(program_.variables[callee->results[0]].cType)
              : ir::none};
}

CText CSpeller::pointerTo(ir::ExprId id) {
  const Lvalue place = target(id, false);
  if (place.type != ir::none && program_.cTypes[place.type].kind == ir::CType::Array)
    return {place.text, place.precedence, elementOf(place.type)};
  if (place.precedence == CText::unary)
    return {place.text.substr(1), CText::unary, place.type};
  return {'&' + place.text, CText::unary, place.type};
}

/// Takes from the address what steps over elements of that size. Empty if nothing does.
std::string CSpeller::subscript(Address &address, ir::Int128 size, bool takesOffset) {
  std::string text;
  const auto add = [&](bool isNegative, const std::string &part) {
    text += (text.empty() ? (isNegative ? "-" : "") : (isNegative ? " - " : " + ")) + part;
  };
  // An array of one element has the size of its element, so a declared dimension ends the
  // subscript.
  for (bool isLast = false; !isLast && !address.terms.empty();) {
    const auto [index, scale] = address.terms.front();
    if (scale != size && scale != -size)
      break;
    address.terms.erase(address.terms.begin());
    isLast = program_.exprs[index].op == Op::Index;
    const bool isAlone = text.empty() && scale > 0 && address.terms.empty() && address.offset == 0;
    add(scale < 0, value(index).operand(isAlone ? 0 : CText::sum + (scale < 0)));
  }
  const ir::Int128 whole = (address.offset - (address.offset < 0 ? size - 1 : 0)) / size;
  if (takesOffset && whole != 0) {
    add(whole < 0, fmt::format("{}", whole < 0 ? -whole : whole));
    address.offset -= whole * size;
  }
  return text;
}

bool CSpeller::enterField(Lvalue &place, Address &address, const char *selector) const {
  const ir::CType &record = program_.cTypes[place.type];
  const ir::CType::Field *found = nullptr;
  for (const ir::CType::Field &field : record.fields)
    if (field.offset <= address.offset && (!found || field.offset > found->offset))
      found = &field;
  if (!found)
    return false;
  address.offset -= found->offset;
  place.type = found->type;
  if (!found->name.empty()) {
    place.text += selector + found->name;
    place.record = &record;
    place.field = found;
  }
  return true;
}

Lvalue CSpeller::target(ir::ExprId pointer, bool isScalar) {
  Address address = addressOf(program_, pointer);
  const auto is = [&](ir::CTypeId type, ir::CType::Kind kind) {
    return type != ir::none && program_.cTypes[type].kind == kind;
  };
  const auto sizeOf = [&](ir::CTypeId type) -> ir::Int128 {
    return type == ir::none ? 1 : std::max<std::uint64_t>(program_.cTypes[type].size, 1);
  };
  Lvalue place;
  bool isPointer = false; // The text is still that of a pointer to the place.
  if (const ir::Expr &base = program_.exprs[address.base]; base.op == Op::Address) {
    const ir::Object &object = program_.objects[base.id];
    place.text = !object.name.empty() ? object.name
                 : object.isConstant  ? "\"...\""
                                      : fmt::format("object{}", base.id);
    place.type = object.cType;
  } else {
    const CText start = value(address.base);
    place.type = start.pointee;
    // A last member may go on past the size of its struct.
    const bool hasTail = is(place.type, ir::CType::Record) && address.offset > 0 &&
                         !program_.cTypes[place.type].fields.empty() &&
                         is(program_.cTypes[place.type].fields.back().type, ir::CType::Array);
    const std::string index = subscript(address, sizeOf(place.type), !hasTail);
    isPointer = index.empty();
    place.text = start.operand(CText::postfix) + (isPointer ? "" : '[' + index + ']');
  }
  while (isScalar || address.offset != 0 || !address.terms.empty()) {
    if (is(place.type, ir::CType::Record)) {
      const std::size_t before = place.text.size();
      if (!enterField(place, address, isPointer ? "->" : "."))
        break;
      isPointer &= place.text.size() == before;
    } else if (is(place.type, ir::CType::Array)) {
      place.type = elementOf(place.type);
      const std::string index = subscript(address, sizeOf(place.type), true);
      place.text += (isPointer ? "[0][" : "[") + (index.empty() ? "0" : index) + ']';
      isPointer = false;
    } else {
      break;
    }
  }
  if (address.offset == 0 && address.terms.empty()) {
    if (isPointer)
      place = {{'*' + place.text, CText::unary}, place.type};
    return place;
  }
  // A cast or a bit-field: the types do not tell what is there.
  std::string bytes = (isPointer ? "(char *)" : "(char *)&") + place.text;
  for (const auto [index, scale] : address.terms)
    bytes += " + " + value(index).operand(CText::sum + 1) +
             (scale == 1 ? "" : fmt::format(" * {}", scale));
  if (address.offset != 0)
    bytes += fmt::format(" + {}", address.offset);
  return {{"*(" + bytes + ')', CText::unary}};
}

std::string CSpeller::statement(const ir::Statement &statement) {
  nodesLeft_ = maxNodes;
  const auto nameOf = [&](ir::VarId id) {
    std::string name = variable(id).text;
    nodesLeft_ = maxNodes;
    return name;
  };
  switch (statement.kind) {
  case ir::Statement::Assign: {
    const std::string name = nameOf(statement.id);
    return name + " = " + spell(statement.value).text + ';';
  }
  case ir::Statement::Store:
    return spellTarget(statement.address).text + " = " + spell(statement.value).text + ';';
  case ir::Statement::Evaluate:
    return value(statement.value).text + ';';
  case ir::Statement::Assume:
    return "numan_assume(" + value(statement.value).text + ");";
  case ir::Statement::Assert:
    return "assert(" + value(statement.value).text + ");";
  case ir::Statement::Call: {
    std::vector<std::string> results;
    for (const ir::VarId result : program_.calls[statement.id].results)
      results.push_back(nameOf(result));
    return join(results, ", ") + (results.empty() ? "" : " = ") +
           call(program_.calls[statement.id]).text + ';';
  }
  default:
    return "";
  }
}

std::vector<std::string> CSpeller::spellBlock(const ir::Function &function,
                                              const ir::Block &block) {
  std::vector<std::string> lines;
  for (const ir::Statement &each : block.statements)
    if (std::string line = statement(each); !line.empty())
      lines.push_back(std::move(line));
  const ir::Terminator &end = block.terminator;
  if (end.kind == ir::Terminator::Return)
    lines.emplace_back(function.results.size() == 1 ? "return result;" : "return;");
  else if (end.kind != ir::Terminator::Goto)
    lines.push_back((end.kind == ir::Terminator::Branch ? "if (" : "switch (") +
                    spell(end.value).text + ')');
  return lines;
}

} // namespace numan::driver
