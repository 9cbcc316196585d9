// The checks of the invariants that open the files on values, contents and states.
#pragma once

#include <stdexcept>

namespace numan::fixpoint {

/// Whether the engine checks each state after each statement.
#ifdef NDEBUG
inline constexpr bool checksInvariants = false;
#else
inline constexpr bool checksInvariants = true;
#endif

inline void requireInvariant(bool holds, const char *what) {
  if (!holds)
    throw std::logic_error(std::string("broken invariant: ") + what);
}

} // namespace numan::fixpoint
