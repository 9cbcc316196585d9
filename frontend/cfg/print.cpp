// Prints a Program as text and as a Graphviz graph. A checked operation is marked with `!`.
#include "cfg/expressions.h"
#include "numan/frontend/load.h"

#include <fmt/core.h>

#include <algorithm>

namespace numan::frontend {
namespace {

using ir::Program;

std::string decimal(Int128 value) {
  auto magnitude = static_cast<unsigned __int128>(value);
  if (value < 0)
    magnitude = -magnitude;
  std::string digits;
  do
    digits += static_cast<char>('0' + magnitude % 10);
  while ((magnitude /= 10) != 0);
  if (value < 0)
    digits += '-';
  return {digits.rbegin(), digits.rend()};
}

/// A name without the control characters that LLVM IR allows in one.
std::string printable(std::string text) {
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' ' || c == 0x7f; }, '?');
  return text;
}

template <class Items, class Print> std::string joined(const Items &items, Print print) {
  std::string text;
  for (const auto &item : items)
    text += (text.empty() ? "" : ", ") + print(item);
  return text;
}

std::string typeName(ir::Type type) {
  switch (type.kind) {
  case ir::Type::Int:
    return fmt::format("{}{}", type.isSigned ? 'i' : 'u', type.bits);
  case ir::Type::Float:
    return fmt::format("f{}", type.bits);
  default:
    return type.kind == ir::Type::Pointer ? "ptr" : "num";
  }
}

std::string variableName(const Program &program, VarId id) {
  const std::string &name = program.variables[id].name;
  return name.empty() ? fmt::format("%{}", id) : printable(name);
}

std::string objectName(const Program &program, ObjectId id) {
  const std::string &name = program.objects[id].name;
  return name.empty() ? fmt::format("@{}", id) : printable(name);
}

struct Spelling {
  Op op;
  const char *text;
  bool isInfix = true;
};

constexpr Spelling spellings[] = {{Op::Add, "+"},
                                  {Op::Sub, "-"},
                                  {Op::Mul, "*"},
                                  {Op::SDiv, "/"},
                                  {Op::UDiv, "/u"},
                                  {Op::SRem, "%"},
                                  {Op::URem, "%u"},
                                  {Op::Shl, "<<"},
                                  {Op::LShr, ">>u"},
                                  {Op::AShr, ">>"},
                                  {Op::And, "&"},
                                  {Op::Or, "|"},
                                  {Op::Xor, "^"},
                                  {Op::Eq, "=="},
                                  {Op::Ne, "!="},
                                  {Op::SLt, "<"},
                                  {Op::SLe, "<="},
                                  {Op::ULt, "<u"},
                                  {Op::ULe, "<=u"},
                                  {Op::FAdd, "+."},
                                  {Op::FSub, "-."},
                                  {Op::FMul, "*."},
                                  {Op::FDiv, "/."},
                                  {Op::PtrAdd, "+"},
                                  {Op::Unknown, "any", false},
                                  {Op::Load, "load", false},
                                  {Op::VolatileLoad, "volatile", false},
                                  {Op::Index, "index", false},
                                  {Op::ZExt, "zext", false},
                                  {Op::SExt, "sext", false},
                                  {Op::Trunc, "trunc", false},
                                  {Op::Select, "select", false},
                                  {Op::FNeg, "neg", false},
                                  {Op::FCompare, "compare", false},
                                  {Op::FConvert, "convert", false},
                                  {Op::SIntToFloat, "from_signed", false},
                                  {Op::UIntToFloat, "from_unsigned", false},
                                  {Op::FloatToSInt, "to_signed", false},
                                  {Op::FloatToUInt, "to_unsigned", false},
                                  {Op::PtrToInt, "address", false},
                                  {Op::IntToPtr, "pointer", false},
                                  {Op::BytesLeft, "bytes_left", false}};

std::string outcomeNames(unsigned mask) {
  std::string text;
  for (unsigned bit = 0; bit < 4; ++bit)
    if (mask >> bit & 1)
      text += "=><?"[bit];
  return text;
}

std::string print(const Program &program, ExprId id, bool isOperand) {
  const ir::Expr &expr = program.exprs[id];
  switch (expr.op) {
  case Op::Constant:
    return expr.type.kind == ir::Type::Pointer && expr.value == 0 ? "null" : decimal(expr.value);
  case Op::FloatConstant:
    return fmt::format("{:#}", expr.real);
  case Op::Var:
    return variableName(program, expr.id);
  case Op::Address:
    return "&" + objectName(program, expr.id);
  case Op::Function:
    return printable(program.functions[expr.id].name);
  default:
    break;
  }
  const Spelling &spelling = *std::ranges::find(spellings, expr.op, &Spelling::op);
  const char *mark = expr.site == none ? "" : "!";
  if (spelling.isInfix) {
    const std::string text =
        fmt::format("{} {}{} {}", print(program, expr.operands[0], true), spelling.text, mark,
                    print(program, expr.operands[1], true));
    if (expr.op == Op::PtrAdd && expr.value != 0)
      return expr.value > 0 ? fmt::format("member({}, {})", text, decimal(expr.value))
                            : "whole(" + text + ")";
    return isOperand ? "(" + text + ")" : text;
  }
  std::vector<ExprId> operands(expr.operands.begin(), expr.operands.end());
  std::erase(operands, none);
  return fmt::format("{}.{}{}({})", spelling.text,
                     expr.op == Op::FCompare ? outcomeNames(expr.id) : typeName(expr.type), mark,
                     joined(operands, [&](ExprId e) { return printExpr(program, e); }));
}

std::string printCall(const Program &program, const ir::Call &call) {
  const std::string results =
      joined(call.results, [&](VarId id) { return variableName(program, id); });
  return fmt::format("{}{}call {}({})", results, results.empty() ? "" : " = ",
                     print(program, call.callee, true),
                     joined(call.arguments, [&](ExprId e) { return printExpr(program, e); }));
}

std::string printPoint(const Program &program, const ir::Point &point) {
  static constexpr const char *kinds[] = {"statement", "loop", "exit", "location"};
  const std::string scope = joined(point.scope, [&](ir::Point::InScope name) {
    return name.variable != none ? variableName(program, name.variable)
                                 : objectName(program, name.object);
  });
  const std::string where = point.kind == ir::Point::Location
                                ? point.location
                                : fmt::format("{}:{}", point.position.line, point.position.column);
  return fmt::format("point {} {} [{}]", kinds[point.kind], where, scope);
}

std::string printStatement(const Program &program, const ir::Statement &statement) {
  using ir::Statement;
  const std::string value = statement.value == none ? "" : printExpr(program, statement.value);
  switch (statement.kind) {
  case Statement::Assign:
    return variableName(program, statement.id) + " = " + value;
  case Statement::Store:
    return fmt::format("store.{}{}({}, {})", typeName(program.exprs[statement.value].type),
                       statement.site == none ? "" : "!", printExpr(program, statement.address),
                       value);
  case Statement::Evaluate:
    return "evaluate " + value;
  case Statement::Assume:
    return "assume " + value;
  case Statement::Assert:
    return "assert " + value;
  case Statement::Call:
    return printCall(program, program.calls[statement.id]);
  case Statement::Allocate:
    return fmt::format("allocate {}, {}", objectName(program, statement.id), value);
  case Statement::Release:
    return "release " + objectName(program, statement.id);
  default:
    return printPoint(program, program.points[statement.id]);
  }
}

std::string printTerminator(const Program &program, const ir::Terminator &end) {
  switch (end.kind) {
  case ir::Terminator::Goto:
    if (end.targets.empty())
      return "stop";
    return "goto " + joined(end.targets, [](BlockId id) { return fmt::format("b{}", id); });
  case ir::Terminator::Branch:
    return fmt::format("if {} goto b{} else b{}", printExpr(program, end.value), end.targets[0],
                       end.targets[1]);
  case ir::Terminator::Switch: {
    std::string text = "switch " + printExpr(program, end.value) + ":";
    for (std::size_t i = 0; i < end.cases.size(); ++i)
      text += fmt::format(" {} -> b{},", decimal(end.cases[i]), end.targets[i]);
    return text + fmt::format(" default -> b{}", end.targets.back());
  }
  default:
    return "return";
  }
}

std::string signature(const Program &program, const ir::Function &function) {
  const auto declared = [&](VarId id) {
    return variableName(program, id) + ": " + typeName(program.variables[id].type);
  };
  const std::string results = joined(function.results, declared);
  return fmt::format("{}({}){}{}", printable(function.name), joined(function.parameters, declared),
                     results.empty() ? "" : " -> ", results);
}

std::string printGlobal(const Program &program, ObjectId id) {
  const ir::Object &object = program.objects[id];
  const char *kind = object.isConstant ? "constant" : "global";
  const std::string size =
      object.size == ir::Object::unknownSize ? "?" : std::to_string(object.size);
  const std::string contents = joined(object.initializers, [&](const ir::Initializer &run) {
    return fmt::format("{}: {}{}", run.offset, printExpr(program, run.value),
                       run.count == 1 ? "" : fmt::format(" x {}", run.count));
  });
  return fmt::format("{} {}, {} bytes{}\n", object.kind == ir::Object::External ? "extern" : kind,
                     objectName(program, id), size, contents.empty() ? "" : " {" + contents + "}");
}

std::string escapedForDot(const std::string &text) {
  std::string escaped;
  for (char c : text) {
    if (c == '"' || c == '\\')
      escaped += '\\';
    escaped += c;
    if (c == '&')
      escaped += "amp;";
  }
  return escaped;
}

std::string edgeLabel(const ir::Terminator &end, std::size_t target) {
  if (end.kind == ir::Terminator::Branch)
    return target == 0 ? "true" : "false";
  if (end.kind == ir::Terminator::Switch)
    return target < end.cases.size() ? decimal(end.cases[target]) : "default";
  return "";
}

} // namespace

std::string printExpr(const Program &program, ExprId expr) { return print(program, expr, false); }

std::vector<std::string> printBlock(const Program &program, const ir::Block &block) {
  std::vector<std::string> lines;
  for (const ir::Statement &statement : block.statements)
    lines.push_back(printStatement(program, statement));
  lines.push_back(printTerminator(program, block.terminator));
  return lines;
}

std::string printText(const Program &program) {
  std::string text;
  for (ObjectId id = 0; id < program.objects.size(); ++id)
    if (program.objects[id].function == none)
      text += printGlobal(program, id);
  for (const ir::Function &function : program.functions) {
    if (function.blocks.empty() && function.preconditions.empty())
      continue;
    text += fmt::format("{}function {}\n", text.empty() ? "" : "\n", signature(program, function));
    for (const ir::Precondition &precondition : function.preconditions)
      text += fmt::format("  requires {}  // {}\n", printExpr(program, precondition.condition),
                          printable(precondition.text));
    for (BlockId id = 0; id < function.blocks.size(); ++id) {
      text += fmt::format("b{}:\n", id);
      for (const std::string &line : printBlock(program, function.blocks[id]))
        text += "  " + line + "\n";
    }
  }
  return text;
}

std::string printDot(const Program &program) {
  std::string text = "digraph program {\n  node [shape=box, fontname=monospace];\n";
  for (FunctionId f = 0; f < program.functions.size(); ++f) {
    const ir::Function &function = program.functions[f];
    if (function.blocks.empty())
      continue;
    text += fmt::format("  subgraph cluster_{} {{\n    label=\"{}\";\n", f,
                        escapedForDot(signature(program, function)));
    for (BlockId id = 0; id < function.blocks.size(); ++id) {
      text += fmt::format("    f{0}_b{1} [label=\"b{1}:\\l", f, id);
      for (const std::string &line : printBlock(program, function.blocks[id]))
        text += escapedForDot(line) + "\\l";
      text += "\"];\n";
      const ir::Terminator &end = function.blocks[id].terminator;
      for (std::size_t i = 0; i < end.targets.size(); ++i)
        text += fmt::format("    f{0}_b{1} -> f{0}_b{2} [label=\"{3}\"];\n", f, id, end.targets[i],
                            edgeLabel(end, i));
    }
    text += "  }\n";
  }
  return text + "}\n";
}

} // namespace numan::frontend
