// What a modular pass knows of a function from outside: the arguments and fields of all its calls,
// and its results and fields in terms of them.
#pragma once

#include "semantics/arguments.h"

namespace numan::fixpoint {

/// Begins the function in its input. Keeps the values on entry, for the relations of the output.
void beginFunction(Step &step, ir::FunctionId function);
/// Where the widening of an input or an output may stop, going by one of the states that it takes
/// in.
std::vector<Constraint> likelyBounds(const Factored &relations);
/// A state of the results and fields alone, from one in which the function returns.
State outputOf(Step &step, ir::FunctionId function);

/// One call, in the caller's state.
class Handover {
public:
  /// Reads the callee's fields, and exposes what the arguments point to.
  Handover(Step &step, ir::FunctionId function, const Arguments &arguments);

  /// Goes on in a copy of the other's state.
  Handover(const Handover &other, Step &step)
      : step_(step), id_(other.id_), function_(other.function_), arguments_(other.arguments_),
        fields_(other.fields_) {}

  /// A state of the parameters and fields alone, as the call binds them.
  State input();
  /// Gives the callee's results, once the state has accounted for its writes.
  Arguments takeOutput(const State &output);

private:
  struct Passed {
    const Field &field;
    const Spelling *inner, *outer; ///< As the callee and the caller spell it; the latter may not.
    Operand pointer, value;

    /// Where the field lies, if it holds that.
    Value placeOf(const Value &content) const;
  };
  /// What a dimension of the callee stands for in the caller.
  using Substitution = std::map<Dim, LinearExpr>;

  void pass(const Field &field);
  void passString(Passed passed);
  void keepHandedRelations(Step &step) const;
  void substitute(Dim dim, const Operand &value);
  void substituteUnconstrained(Dim dim, Dim own, bool isPointer);
  void takeField(const Passed &passed, const Memo &given);
  Arguments takeResults(const State &output);
  void assumeOutput(Factored relations);

  Step &step_;
  const ir::FunctionId id_;
  const ir::Function &function_;
  Arguments arguments_;
  std::vector<Passed> fields_;
  Substitution forms_;
};

} // namespace numan::fixpoint
