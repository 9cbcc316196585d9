// Turns a model into the code of one call, as it reads it. docs/models.md has the language.
#pragma once

#include "cfg/function_builder.h"
#include "system/model_text.h"
#include "system/system.h"

#include <set>
#include <span>

namespace numan::frontend::system {

class Expansion {
public:
  Expansion(Editor &editor, FunctionId caller, ir::Call call, const Model &model);
  /// Throws ModelError.
  std::vector<ir::Block> run();

private:
  /// What an expression of the model stands for. A number is computed in 64 bits.
  struct Term {
    enum Kind : std::uint8_t {
      Value,
      Variable,
      Place,   ///< `value` is its address.
      Results, ///< A struct that is returned in scalars.
      Any,     ///< Any value, of the type that is wanted.
      Absent,  ///< A global that the program does not name.
    };
    Kind kind = Any;
    ExprId value = none;
    CTypeId type = none;  ///< Of a Place; else what it points to.
    SiteId origin = none; ///< Of the argument that it was reached from, where it is checked.
  };
  using Terms = std::span<const Term>;
  static constexpr ir::Type wide = intType(64, true);

  // model_statements.cpp
  void bindParameters();
  void enter();
  void statement();
  void ifStatement();
  void whileStatement();
  void assign(const Term &target, const Term &source);
  void leave();
  void returnValue(const Term &value);

  // model_expressions.cpp
  Term expression();
  Term binary(int weakest);
  Term combine(std::string_view symbol, const Term &left, const Term &right);
  Term unary();
  Term postfix(Term term);
  Term primary();
  Term named(std::string_view name);
  Term member(const Term &record, std::string_view name);
  Term pointee(const Term &pointer);
  /// A Value or Any.
  Term read(const Term &term);
  Term typed(Term::Kind kind, ExprId value, CTypeId type, SiteId origin = none) const;
  ir::Type scalarType(CTypeId type) const;
  std::uint64_t sizeOf(CTypeId type) const;
  ExprId convert(const Term &term, ir::Type type);
  ExprId number(const Term &term);
  ExprId pointer(const Term &term) { return convert(term, exprs_.pointerType()); }
  ExprId condition(const Term &term);
  SiteId accessSite(SiteId origin);
  Term constant(Int128 value) { return {Term::Value, exprs_.constant(wide, value)}; }

  // model_primitives.cpp
  Term primitive(std::string_view name, Terms given);
  std::optional<Term> accessPrimitive(std::string_view name, Terms given);
  std::optional<Term> objectPrimitive(std::string_view name, Terms given);
  std::optional<Term> controlPrimitive(std::string_view name, Terms given);
  /// Pointers are checked at their origin if the intrinsic's signature says so.
  Term intrinsic(const std::string &name, std::initializer_list<Term> arguments,
                 std::optional<ir::Type> result = {});
  void returnOtherThan(const std::set<Int128> &numbers);
  Term elementSize(const Term &pointer);
  Term sameObjectKey(std::uint64_t which);

  Editor &editor_;
  ir::Program &program_;
  Expressions &exprs_;
  const FunctionId caller_;
  ir::Call call_;
  const ir::Function callee_;
  const Model model_;
  FunctionBuilder builder_;
  Tokens tokens_;
  std::map<std::string_view, Term> names_;
  std::size_t namedArguments_ = 0;
  std::vector<VarId> results_;
  std::vector<ObjectId> scratch_;
  unsigned depth_ = 0;
};

} // namespace numan::frontend::system
