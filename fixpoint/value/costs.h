// What the engine's operations cost, in steps of about the time that one expression node takes.
// Budgets are in the same steps.
#pragma once

#include <cstdint>

namespace numan::fixpoint::cost {

inline constexpr std::uint64_t block = 2, call = 4, joinedCell = 2, joinedRegion = 4;
inline constexpr std::uint64_t relationalOperation = 8;

// In relational operations.
inline constexpr unsigned inclusion = 4, projection = 4, relationalJoin = 8;

// How many of these fit one step.
inline constexpr std::uint64_t domainSteps = 16, patchPairs = 16, scannedStatements = 16;
inline constexpr std::uint64_t countedCells = 4, scannedMemos = 8, scannedTargets = 4,
                               readCells = 2;

} // namespace numan::fixpoint::cost
