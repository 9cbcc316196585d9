// The meaning of the statements other than calls, and of branches.
#pragma once

#include "semantics/checks.h"

namespace numan::fixpoint {

void assignVariable(Step &step, ir::VarId variable, Operand value);

/// Runs the statement on the state. Cases that are worth keeping apart go to `others`, as more
/// states. `isTestedNext` says that the block's branch reads the variable that the statement
/// assigns.
void execute(Pass &pass, const ir::Statement &statement, State &state, States &others,
             bool isTestedNext);

/// Sorts the executions by the condition. With `keepsSides`, the two sides of `!=` may stay apart.
void branch(Pass &pass, State state, ir::ExprId condition, States &whenTrue, States &whenFalse,
            bool keepsSides = true);
/// Sorts the executions by a Switch; `outcomes` gets one state for each target.
void branchOnCases(Pass &pass, State state, const ir::Terminator &terminator, States &outcomes);
/// Checks a condition, and appends the executions that pass.
void checkCondition(Pass &pass, State state, ir::ExprId condition, const CheckRef &check,
                    States &surviving);

} // namespace numan::fixpoint
