// The expressions of a model: those of C, over the types that the function's prototype has.
#include "system/model_expansion.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace numan::frontend::system {
namespace {

struct BinaryOperator {
  std::string_view symbol;
  int strength;
  Op ifSigned, ifUnsigned;
  bool isSwapped = false;
};

constexpr BinaryOperator binaryOperators[] = {
    {"||", 1, Op::Or, Op::Or},        {"&&", 2, Op::And, Op::And},
    {"|", 3, Op::Or, Op::Or},         {"&", 4, Op::And, Op::And},
    {"==", 5, Op::Eq, Op::Eq},        {"!=", 5, Op::Ne, Op::Ne},
    {"<", 6, Op::SLt, Op::ULt},       {"<=", 6, Op::SLe, Op::ULe},
    {">", 6, Op::SLt, Op::ULt, true}, {">=", 6, Op::SLe, Op::ULe, true},
    {"<<", 7, Op::Shl, Op::Shl},      {">>", 7, Op::AShr, Op::LShr},
    {"+", 8, Op::Add, Op::Add},       {"-", 8, Op::Sub, Op::Sub},
    {"*", 9, Op::Mul, Op::Mul},       {"/", 9, Op::SDiv, Op::UDiv},
    {"%", 9, Op::SRem, Op::URem}};

const BinaryOperator *binaryOperator(std::string_view symbol) {
  const auto *found = std::ranges::find(binaryOperators, symbol, &BinaryOperator::symbol);
  return found == std::end(binaryOperators) ? nullptr : found;
}

Int128 parseNumber(std::string_view token) {
  const bool isHex = token.starts_with("0x") || token.starts_with("0X");
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(token.data() + (isHex ? 2 : 0), token.end(), value,
                                            isHex             ? 16
                                            : token[0] == '0' ? 8
                                                              : 10);
  if (error != std::errc() ||
      std::string_view(end, token.end()).find_first_not_of("uUlL") != std::string_view::npos)
    throw ModelError{fmt::format("'{}' is not an integer", token)};
  return value;
}

/// Also looks into members, since C libraries hide unions behind macros.
std::optional<ir::CType::Field> findField(const ir::Program &program, CTypeId record,
                                          std::string_view name) {
  if (record == none)
    return std::nullopt;
  const auto &fields = program.cTypes[record].fields;
  if (const auto own = std::ranges::find(fields, name, &ir::CType::Field::name);
      own != fields.end())
    return *own;
  for (const ir::CType::Field &field : fields)
    if (auto inner = findField(program, field.type, name)) {
      inner->offset += field.offset;
      return inner;
    }
  return std::nullopt;
}

} // namespace

Expansion::Term Expansion::typed(Term::Kind kind, ExprId value, CTypeId type, SiteId origin) const {
  return {kind, value, type == none ? none : program_.cTypes[type].element, origin};
}

std::uint64_t Expansion::sizeOf(CTypeId type) const {
  if (type != none && program_.cTypes[type].size == 0)
    throw ModelError{"it needs the size of an incomplete type"};
  return type == none ? 1 : program_.cTypes[type].size;
}

ir::Type Expansion::scalarType(CTypeId type) const {
  const ir::CType::Kind kind = type == none ? ir::CType::Other : program_.cTypes[type].kind;
  if (kind == ir::CType::Other || kind == ir::CType::Array || kind == ir::CType::Record)
    throw ModelError{"it reads or assigns what is not a scalar"};
  const auto bits = static_cast<std::uint32_t>(8 * sizeOf(type));
  if (kind == ir::CType::Pointer)
    return exprs_.pointerType();
  return kind == ir::CType::Float ? ir::Type{ir::Type::Float, true, bits}
                                  : intType(bits, kind == ir::CType::Signed);
}

/// The site of an argument lists its checks once something is loaded or stored through it.
SiteId Expansion::accessSite(SiteId origin) {
  if (origin != none)
    program_.sites[origin].kind = ir::Site::Access;
  return origin;
}

Expansion::Term Expansion::read(const Term &term) {
  if (term.kind == Term::Results)
    throw ModelError{"'result' is a struct"};
  if (term.kind == Term::Any || term.kind == Term::Absent)
    return {};
  if (term.kind != Term::Place)
    return {Term::Value, term.value, term.type, term.origin};
  const bool isArray = term.type != none && program_.cTypes[term.type].kind == ir::CType::Array;
  return typed(Term::Value,
               isArray ? term.value
                       : exprs_.load(scalarType(term.type), term.value, accessSite(term.origin)),
               term.type, term.origin);
}

ExprId Expansion::convert(const Term &term, ir::Type type) {
  const Term given = read(term);
  if (given.kind == Term::Any)
    return exprs_.unknown(type);
  const ir::Type from = exprs_.typeOf(given.value);
  if (from.kind == ir::Type::Float || type.kind == ir::Type::Float)
    return haveSameShape(from, type) ? given.value : exprs_.unknown(type);
  if (from.kind == ir::Type::Pointer)
    return type.kind == from.kind ? given.value : exprs_.toInteger(given.value, type);
  return type.kind == ir::Type::Pointer ? exprs_.toPointer(given.value, from.isSigned)
                                        : exprs_.resize(given.value, type, from.isSigned);
}

ExprId Expansion::number(const Term &term) {
  const Term given = read(term);
  const ir::Type from = given.kind == Term::Any ? wide : exprs_.typeOf(given.value);
  return convert(given, intType(64, from.isSigned || from.bits < 64));
}

ExprId Expansion::condition(const Term &term) {
  const Term given = read(term);
  if (given.kind == Term::Any)
    return exprs_.unknown(conditionType);
  return exprs_.typeOf(given.value) == conditionType ? given.value : exprs_.truth(given.value);
}

Expansion::Term Expansion::expression() {
  const Term first = binary(1);
  if (!tokens_.accept("?"))
    return first;
  const ExprId test = condition(first);
  const Term ifTrue = read(expression());
  tokens_.expect(":");
  const Term ifFalse = read(expression());
  if (const auto known = exprs_.constantOf(test))
    return *known != 0 ? ifTrue : ifFalse;
  const bool isPointer =
      ifTrue.kind == Term::Value && exprs_.typeOf(ifTrue.value).kind == ir::Type::Pointer;
  const ExprId left = builder_.detached(isPointer ? ifTrue.value : number(ifTrue));
  const ExprId right = builder_.detached(convert(ifFalse, exprs_.typeOf(left)));
  return {Term::Value, exprs_.select(test, left, right), ifTrue.type, ifTrue.origin};
}

Expansion::Term Expansion::binary(int weakest) {
  Term left = unary();
  for (const BinaryOperator *op;
       (op = binaryOperator(tokens_.peek())) && op->strength >= weakest;) {
    tokens_.next();
    left = combine(op->symbol, left, binary(op->strength + 1));
    left.value = builder_.shallow(left.value);
  }
  return left;
}

Expansion::Term Expansion::combine(std::string_view symbol, const Term &left, const Term &right) {
  const BinaryOperator &op = *binaryOperator(symbol);
  if (symbol == "&&" || symbol == "||")
    return {Term::Value, exprs_.binary(op.ifSigned, condition(left), condition(right))};
  Term first = read(left);
  const bool isPointer =
      first.kind == Term::Value && exprs_.typeOf(first.value).kind == ir::Type::Pointer;
  if (isPointer && symbol == "+") {
    const ExprId bytes = exprs_.binary(Op::Mul, convert(right, exprs_.offsetType()),
                                       exprs_.offsetConstant(sizeOf(first.type)));
    first.value = exprs_.make({Op::PtrAdd, exprs_.pointerType(), {first.value, bytes, none}});
    return first;
  }
  const bool compares = op.ifSigned >= Op::Eq && op.ifSigned <= Op::ULe;
  ExprId a = isPointer && compares ? first.value : number(first),
         b = isPointer && compares ? pointer(right) : number(right);
  const bool isSigned = exprs_.typeOf(a).isSigned && exprs_.typeOf(b).isSigned;
  if (op.isSwapped)
    std::swap(a, b);
  const Op chosen = isSigned ? op.ifSigned : op.ifUnsigned;
  if (op.strength == binaryOperator("<<")->strength || symbol == "/" || symbol == "%")
    if (const Int128 known = exprs_.constantOf(b).value_or(-1);
        symbol == "/" || symbol == "%" ? known <= 0 : known < 0 || known > 63)
      throw ModelError{fmt::format("the right side of '{}' must be a valid constant", symbol)};
  return {Term::Value, compares ? exprs_.compare(chosen, a, b)
                                : exprs_.make({chosen, intType(64, isSigned), {a, b, none}})};
}

Expansion::Term Expansion::pointee(const Term &pointer) {
  const Term address = read(pointer);
  if (address.kind != Term::Value || exprs_.typeOf(address.value).kind != ir::Type::Pointer)
    throw ModelError{"it dereferences what is not a pointer"};
  return {Term::Place, address.value, address.type, address.origin};
}

Expansion::Term Expansion::unary() {
  constexpr unsigned deepest = 50;
  if (++depth_ > deepest)
    throw ModelError{"an expression is nested too deeply"};
  Term term;
  if (tokens_.accept("-")) {
    term = combine("-", constant(0), unary());
  } else if (tokens_.accept("!")) {
    term = {Term::Value, exprs_.negation(condition(unary()))};
  } else if (tokens_.accept("*")) {
    term = pointee(unary());
  } else if (tokens_.accept("&")) {
    if (term = unary(); term.kind != Term::Place)
      throw ModelError{"the operand of '&' is not in memory"};
    term.kind = Term::Value;
  } else if (tokens_.accept("sizeof")) {
    term = unary();
    term = constant(term.kind == Term::Place ? sizeOf(term.type)
                    : term.value == none     ? 0
                                             : exprs_.typeOf(term.value).bits / 8);
  } else {
    term = postfix(primary());
  }
  --depth_;
  return term;
}

Expansion::Term Expansion::postfix(Term term) {
  while (true)
    if (tokens_.accept("->")) {
      term = member(pointee(term), tokens_.name());
    } else if (tokens_.accept(".")) {
      term = member(term, tokens_.name());
    } else if (tokens_.accept("[")) {
      term = pointee(combine("+", term, expression()));
      tokens_.expect("]");
    } else {
      return term;
    }
}

Expansion::Term Expansion::member(const Term &record, std::string_view name) {
  const auto field = findField(program_, record.type, name);
  if (field && record.kind == Term::Place)
    return {Term::Place, exprs_.moved(record.value, field->offset), field->type, record.origin};
  if (field && record.kind == Term::Results)
    if (const auto &fields = program_.cTypes[record.type].fields; fields.size() == results_.size())
      for (std::size_t index = 0; index < fields.size(); ++index)
        if (fields[index].name == name)
          return typed(Term::Variable, exprs_.variable(results_[index]), field->type);
  throw ModelError{fmt::format("there is no member '{}'", name)};
}

Expansion::Term Expansion::primary() {
  if (tokens_.accept("(")) {
    if (tokens_.accept("void")) { // As in NULL.
      tokens_.expect("*");
      tokens_.expect(")");
      const Term operand = unary();
      return {Term::Value, pointer(operand), none, operand.origin};
    }
    const Term inner = expression();
    tokens_.expect(")");
    return inner;
  }
  const std::string_view word = tokens_.name();
  if (word[0] >= '0' && word[0] <= '9')
    return constant(parseNumber(word));
  if (!tokens_.accept("("))
    return named(word);
  if (word == "global") {
    const std::string_view name = tokens_.name();
    tokens_.expect(")");
    for (ObjectId id = 0; id < program_.objects.size(); ++id)
      if (const ir::Object &object = program_.objects[id]; object.isExported && object.name == name)
        return {Term::Place, exprs_.address(id), object.cType};
    return {Term::Absent};
  }
  std::vector<Term> arguments;
  while (!tokens_.accept(")")) {
    if (!arguments.empty())
      tokens_.expect(",");
    arguments.push_back(read(expression()));
  }
  return primitive(word, arguments);
}

Expansion::Term Expansion::named(std::string_view name) {
  if (const auto known = names_.find(name); known != names_.end())
    return known->second;
  if (name != "any")
    throw ModelError{name == "result" ? "the function returns nothing"
                                      : fmt::format("'{}' is not one of its names", name)};
  return {};
}

} // namespace numan::frontend::system
