// Spells lowered code as C again, for people to read: conversions are left out, and constants and
// macros appear as their values.
#pragma once

#include "explain/code_index.h"

#include <string>

namespace numan::driver {

/// `base + offset + sum of index * scale`, in bytes.
struct Address {
  struct Term {
    ir::ExprId index;
    ir::Int128 scale;
  };
  ir::ExprId base = ir::none;
  ir::Int128 offset = 0;
  std::vector<Term> terms; ///< From left to right.
};

Address addressOf(const ir::Program &program, ir::ExprId pointer);

struct CText {
  /// As in C; the higher binds tighter.
  static constexpr int comparison = 9, sum = 11, unary = 14, postfix = 15;
  std::string text;
  int precedence = postfix;
  ir::CTypeId pointee = ir::none;

  /// In parentheses if it binds less tightly than that.
  std::string operand(int least) const { return precedence < least ? '(' + text + ')' : text; }
  /// Whether it is whole, and short enough to stand in a sentence.
  bool isQuotable() const { return text.size() <= 60 && text.find("...") == text.npos; }
};

struct Lvalue : CText {
  ir::CTypeId type = ir::none;
  const ir::CType *record = nullptr; ///< That of the innermost field, if it lies in one.
  const ir::CType::Field *field = nullptr;
};

class CSpeller {
public:
  enum Temporaries { Named, Replaced };
  CSpeller(const CodeIndex &code, Temporaries temporaries)
      : code_(code), program_(code.program), temporaries_(temporaries) {}

  CText spell(ir::ExprId id);
  /// The scalar that the pointer points to.
  Lvalue spellTarget(ir::ExprId pointer);
  /// One line for each statement that does something in C, and for a test or a return.
  std::vector<std::string> spellBlock(const ir::Function &function, const ir::Block &block);

private:
  CText value(ir::ExprId id);
  CText variable(ir::VarId id);
  CText call(const ir::Call &call);
  CText binary(const ir::Expr &expr);
  CText pointerTo(ir::ExprId id);
  Lvalue target(ir::ExprId pointer, bool isScalar);
  std::string subscript(Address &address, ir::Int128 size, bool takesOffset);
  bool enterField(Lvalue &place, Address &address, const char *selector) const;
  std::string statement(const ir::Statement &statement);
  ir::CTypeId elementOf(ir::CTypeId type) const;

  const CodeIndex &code_;
  const ir::Program &program_;
  Temporaries temporaries_;
  int nodesLeft_ = 0; ///< Replacing temporaries could take exponential time.
};

} // namespace numan::driver
