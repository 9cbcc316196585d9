#include "interpreter.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <map>
#include <stdexcept>

namespace numan::test {
namespace {

using namespace ir;
/// The bits of a value, zero-extended.
using Bits = unsigned __int128;

struct Failure {
  SiteId site;
};

Bits truncated(Bits value, unsigned bits) {
  return bits >= 128 ? value : value & ((Bits{1} << bits) - 1);
}
Int128 asSigned(Bits value, unsigned bits) {
  return bits >= 128 ? static_cast<Int128>(value)
                     : static_cast<Int128>(value << (128 - bits)) >> (128 - bits);
}
double asReal(Bits value, unsigned bits) {
  return bits == 32 ? std::bit_cast<float>(static_cast<std::uint32_t>(value))
                    : std::bit_cast<double>(static_cast<std::uint64_t>(value));
}
template <class Number> Bits ofReal(Number value, unsigned bits) {
  return bits == 32 ? std::bit_cast<std::uint32_t>(static_cast<float>(value))
                    : std::bit_cast<std::uint64_t>(static_cast<double>(value));
}

class Machine {
public:
  explicit Machine(const Program &program) : program_(program) {}

  Execution run() {
    Frame outer;
    for (ObjectId id = 0; id < program_.objects.size(); ++id)
      if (const Object &object = program_.objects[id]; object.function == none)
        globals_[id] = allocate(object.size, object.kind == Object::Global ? 0 : 0x5A);
    for (const auto &[id, address] : globals_)
      for (const Initializer &run : program_.objects[id].initializers)
        for (std::uint64_t i = 0; i < run.count; ++i)
          store(address + run.offset + i * sizeOf(run.value), run.value, outer);
    try {
      for (FunctionId constructor : program_.constructors)
        call(program_.functions[constructor], {});
      execution_.result = static_cast<int>(
          call(*std::ranges::find(program_.functions, "main", &Function::name), {}).at(0));
    } catch (const Failure &failure) {
      execution_.failure = failure.site;
    }
    return execution_;
  }

private:
  struct Frame {
    std::map<VarId, Bits> variables;
    std::map<ObjectId, Bits> objects;
  };
  static constexpr Bits firstFunction = 1U << 31;

  Bits allocate(Bits size, char fill) {
    const std::size_t start = (memory_.size() + 31) / 16 * 16;
    memory_.resize(start + static_cast<std::size_t>(size), fill);
    return start;
  }
  char *bytes(Bits address, Bits size) {
    if (address + size > memory_.size())
      throw std::runtime_error("an access is outside memory");
    return memory_.data() + address;
  }
  std::size_t sizeOf(ExprId id) const { return program_.exprs[id].type.bits / 8; }
  void store(Bits address, ExprId id, Frame &frame) {
    const Bits value = evaluate(id, frame);
    std::memcpy(bytes(address, sizeOf(id)), &value, std::min(sizeOf(id), sizeof value));
  }

  Bits evaluate(ExprId id, Frame &frame) {
    const Expr &expr = program_.exprs[id];
    std::array<Bits, 3> operands{};
    for (std::size_t i = 0; i < 3 && expr.operands[i] != none; ++i)
      operands[i] = evaluate(expr.operands[i], frame);
    return truncated(apply(expr, operands, frame), expr.type.bits);
  }

  Bits apply(const Expr &expr, const std::array<Bits, 3> &operands, Frame &frame) {
    const auto [a, b, c] = operands;
    const unsigned to = expr.type.bits;
    const unsigned from =
        expr.operands[0] == none ? to : program_.exprs[expr.operands[0]].type.bits;
    const Int128 x = asSigned(a, from), y = asSigned(b, from);
    const double p = asReal(a, from), q = asReal(b, from);
    const bool isDivision = expr.op >= Op::SDiv && expr.op <= Op::URem;
    if ((isDivision && b == 0) || (expr.op == Op::Index && (x < 0 || x >= y)))
      throw Failure{expr.site};
    // clang-format off
    switch (expr.op) {
    case Op::Constant: return expr.value;
    case Op::FloatConstant: return ofReal(expr.real, to);
    case Op::Unknown: case Op::BytesLeft: return 0x5A5A5A5A;
    case Op::Var: return frame.variables[expr.id];
    case Op::Address: return globals_.contains(expr.id) ? globals_[expr.id] : frame.objects.at(expr.id);
    case Op::Function: return firstFunction + expr.id;
    case Op::Load: case Op::VolatileLoad: {
      Bits value = 0;
      std::memcpy(&value, bytes(a, to / 8), std::min<std::size_t>(to / 8, sizeof value));
      return value;
    }
    case Op::Add: case Op::PtrAdd: return a + b;
    case Op::Sub: return a - b;
    case Op::Mul: return a * b;
    case Op::SDiv: return x / y;
    case Op::UDiv: return a / b;
    case Op::SRem: return x % y;
    case Op::URem: return a % b;
    case Op::Shl: return a << (b % from);
    case Op::LShr: return a >> (b % from);
    case Op::AShr: return x >> (b % from);
    case Op::And: return a & b;
    case Op::Or: return a | b;
    case Op::Xor: return a ^ b;
    case Op::SExt: return x;
    case Op::Eq: return a == b;
    case Op::Ne: return a != b;
    case Op::SLt: return x < y;
    case Op::SLe: return x <= y;
    case Op::ULt: return a < b;
    case Op::ULe: return a <= b;
    case Op::Select: return a != 0 ? b : c;
    case Op::FAdd: return ofReal(p + q, to);
    case Op::FSub: return ofReal(p - q, to);
    case Op::FMul: return ofReal(p * q, to);
    case Op::FDiv: return ofReal(p / q, to);
    case Op::FNeg: return ofReal(-p, to);
    case Op::FCompare:
      return (expr.id & (p == q ? floatEqual : p > q ? floatGreater : p < q ? floatLess : floatNan)) != 0;
    case Op::FConvert: return ofReal(p, to);
    case Op::SIntToFloat: return ofReal(x, to);
    case Op::UIntToFloat: return ofReal(a, to);
    case Op::FloatToSInt: case Op::FloatToUInt: return std::abs(p) < 1e38 ? static_cast<Int128>(p) : 0;
    default: return a;
    }
    // clang-format on
  }

  std::vector<Bits> callLibrary(const std::string &name, const std::vector<Bits> &arguments) {
    if (name == "malloc")
      return {allocate(arguments[0], 0x5A)};
    if (name != "memset" && name != "memcpy" && name != "memmove")
      throw std::runtime_error("no body for " + name);
    const auto size = static_cast<std::size_t>(arguments[2]);
    if (name == "memset")
      std::memset(bytes(arguments[0], size), static_cast<int>(arguments[1]), size);
    else
      std::memmove(bytes(arguments[0], size), bytes(arguments[1], size), size);
    return {arguments[0]};
  }

  void assignAll(const std::vector<VarId> &variables, const std::vector<Bits> &values,
                 Frame &frame) {
    for (std::size_t i = 0; i < variables.size() && i < values.size(); ++i)
      frame.variables[variables[i]] =
          truncated(values[i], program_.variables[variables[i]].type.bits);
  }

  void step(const Statement &statement, Frame &frame) {
    if (statement.kind == Statement::Store)
      return store(evaluate(statement.address, frame), statement.value, frame);
    if (statement.kind == Statement::Call) {
      const Call &made = program_.calls[statement.id];
      const auto callee = static_cast<std::size_t>(evaluate(made.callee, frame) - firstFunction);
      std::vector<Bits> arguments;
      for (ExprId argument : made.arguments)
        arguments.push_back(evaluate(argument, frame));
      return assignAll(made.results, call(program_.functions.at(callee), arguments), frame);
    }
    const Bits value = statement.value == none ? 0 : evaluate(statement.value, frame);
    if (statement.kind == Statement::Assign)
      frame.variables[statement.id] = value;
    else if (statement.kind == Statement::Allocate)
      frame.objects[statement.id] = allocate(value, 0x5A);
    else if (statement.kind == Statement::Release)
      frame.objects.erase(statement.id);
    else if (statement.kind == Statement::Assert && value == 0)
      throw Failure{statement.site};
    else if (statement.kind == Statement::Assert)
      execution_.assertions.insert(statement.site);
  }

  std::vector<Bits> call(const Function &function, const std::vector<Bits> &arguments) {
    if (function.blocks.empty())
      return callLibrary(function.name, arguments);
    Frame frame;
    assignAll(function.parameters, arguments, frame);
    for (const Block *block = &function.blocks[0];;) {
      for (const Statement &statement : block->statements)
        step(statement, frame);
      const Terminator &end = block->terminator;
      if (end.kind == Terminator::Return)
        break;
      const Bits value = end.value == none ? 1 : evaluate(end.value, frame);
      std::size_t taken = end.kind == Terminator::Branch && value == 0;
      while (taken < end.cases.size() &&
             truncated(end.cases[taken], program_.exprs[end.value].type.bits) != value)
        ++taken;
      block = &function.blocks[end.targets.at(taken)];
    }
    std::vector<Bits> results;
    for (VarId result : function.results)
      results.push_back(frame.variables[result]);
    return results;
  }

  const Program &program_;
  std::vector<char> memory_;
  std::map<ObjectId, Bits> globals_;
  Execution execution_;
};

} // namespace

Execution execute(const Program &program) { return Machine(program).run(); }

} // namespace numan::test
