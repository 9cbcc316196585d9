// States in the user's terms: facts on source variables.
#pragma once

#include "pass/pass.h"

namespace numan::fixpoint {

/// What a state says of some named scalars.
class Snapshot {
public:
  Snapshot(Pass &pass, const State &state, const std::vector<ir::Point::InScope> &scope);

  /// Both must be of one scope.
  void join(const Snapshot &other);
  Facts facts(Pass &pass) const;

private:
  struct Scalar {
    ir::Point::InScope name;
    Dim dim = noDim;
    Range range;
    bool hasNumber = false; ///< For a pointer, whether it has an offset.
  };
  std::vector<Scalar> scalars_;
  std::optional<Factored> relations_;
};

/// The quantity that stands for the scalar: its value, or the offset of a pointer.
Quantity quantityOf(const ir::Program &program, const ir::Point::InScope &scalar);

/// Facts on the named variables that the expressions read, and on those related to them.
Facts describeVariablesOf(Pass &pass, const State &state, std::array<ir::ExprId, 2> exprs);

} // namespace numan::fixpoint
