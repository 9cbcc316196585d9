// A walk back from a check, through variables, calls and returns, to where its values enter the
// code that can be followed. It only guesses at a cause, and decides no verdict.
#pragma once

#include "explain/c_text.h"
#include "numan/fixpoint/results.h"

#include <map>
#include <set>

namespace numan::driver {

/// Where a value comes from.
struct Root {
  enum Kind : std::uint8_t {
    Input,       ///< A library function that reads it.
    CommandLine, ///< A parameter of `main`.
    Volatile,
    Bodiless,
    Allocation,
    Parameter, ///< Of an entry.
    Field,
    Object,
  };
  Kind kind = Input;
  std::string name;
  std::string scope; ///< Tells it from others of its kind and name.
  ir::Position position;
  bool isPointer = false;
  bool isLink = false;     ///< It points to a struct.
  bool isCalled = false;   ///< The value is the result of a call through it.
  bool isContents = false; ///< The value is read through it, or is one of its elements.
  bool isTested = false;   ///< The code compares the value with something on its way to the check.
};

class Dependences {
public:
  /// `bodiless` are the functions that have neither a body nor a model.
  Dependences(const CodeIndex &code, std::set<std::string> bodiless);

  struct Start {
    ir::ExprId expr;
    Spot spot;
  };
  /// The nearest first. Parameters are followed along the reason's call chain where it has them.
  std::vector<Root> rootsOf(const std::vector<Start> &starts, const fixpoint::Reason &reason) const;
  /// Whether the code compares one of the expression's variables with something on its way there.
  bool isCompared(const Start &start) const;

private:
  class Walk;
  /// An Address or a Var, and its id.
  using Buffer = std::pair<ir::Op, std::uint32_t>;
  using FieldKey = std::pair<std::string, std::string>;

  const CodeIndex &code_;
  std::set<std::string> bodiless_;
  std::map<Buffer, const ir::Call *> fillers_;   ///< The call outside the program that writes it.
  std::map<FieldKey, ir::Position> fieldStores_; ///< The first that stores no constant.
};

} // namespace numan::driver
