// Reading and rearranging the blocks of a state. No lone cell is empty or top, and no block is
// known to be empty; bottom has no entries.
#pragma once

#include "factored/block.h"
#include "factored/variable_map.h"

#include <span>
#include <vector>

namespace numan::factoring {

void setBottom(State &state);
/// Null for a lone or unconstrained variable.
const Block *blockOf(const State &state, Dim variable);
const Block *blockOf(const State &state, const Entry *entry);
std::vector<Dim> variablesOf(const State &state);
/// All that the state says of one variable.
Cell cellOf(const State &state, Dim variable);
/// The values of a form, in a state that is not bottom.
Cell evaluate(const State &state, const LinearExpr &expr);
bool entails(const State &state, const Constraint &constraint);
/// The variable's value, if its cell holds one integer.
const Integer *constantOf(const State &state, Dim variable);

bool contains(std::span<const Dim> variables, Dim variable);
/// Appends to `variables` the variable and the rest of its block, unless it is there already.
void addWithBlock(const State &state, Dim variable, std::vector<Dim> &variables);

enum class Source { Values, Anchors };
/// A new block over the variables, in their order, which are lone or make up whole blocks.
Block gather(const State &state, std::span<const Dim> variables, Source source = Source::Values);

/// Makes the variable lone, whatever becomes of the block that it was in.
void setCell(State &state, Dim variable, Cell cell);
/// Replaces the entries of the block's variables.
void install(State &state, Block block);
/// Reduces the block, splits it into independent parts, and installs these.
void installSplit(State &state, Block block);
/// The block of the variable, shared with no other state, and without its anchor.
Block &editBlock(State &state, Dim variable);
/// Merges the variables and their blocks into one block, and returns it as editBlock() does.
Block &relate(State &state, std::span<const Dim> variables);
/// Meets one variable with a cell.
void restrictVariable(State &state, Dim variable, const Cell &cell);
/// The state with every other variable forgotten.
State projectedOn(const State &state, std::span<const Dim> variables);
/// Replaces the entries of the variables, which make up whole blocks in both, by those of `from`.
void adopt(State &state, const State &from, std::span<const Dim> variables);

} // namespace numan::factoring
