// What a check needs, in the terms of its source.
#pragma once

#include "explain/c_text.h"
#include "numan/fixpoint/results.h"

namespace numan::driver {

struct Goal {
  std::string text;            ///< To follow "could not show": `that i < n`.
  std::string condition;       ///< The same as a test in C, if there is one.
  std::string pointer;         ///< That the access starts from; may be empty.
  std::string difference;      ///< An unsigned subtraction in the index, if it has one.
  ir::ExprId index = ir::none; ///< The Index expression that fails, if one does.
  bool lacksObject = false;    ///< It is not even known what the pointer points to.
};

Goal goalOf(const CodeIndex &code, ir::SiteId site, fixpoint::CheckKind kind,
            const fixpoint::Failure &failure);

} // namespace numan::driver
