// Where a pass is now, and how the code there is treated. Each part is set for a scope.
#pragma once

#include "pass/findings.h"
#include "pass/landmarks.h"
#include "pass/writes.h"

namespace numan::fixpoint {

struct Mode {
  ContextId context = 0;
  /// Off while a loop is still growing, when states do not yet cover all executions.
  bool isRecording = true;
  /// Whether the running code adds relations; if not, it only drops those that it invalidates.
  bool isRelating = false;
  bool isInLoop = false; ///< Of the running function.
  bool isBeside = false; ///< Whether the running code may be a thread's, or a handler's.
  Landmarks *landmarks = nullptr;
  /// The regions that callers outside the running cached call may point to. Their pointers can't
  /// be updated from here, so these regions keep their names.
  const IntMap<Region> *pinned = nullptr;
  WriteLog writes; ///< Since the innermost Pass::writesOf() began.
};

} // namespace numan::fixpoint
