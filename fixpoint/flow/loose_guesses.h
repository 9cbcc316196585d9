// The guesses that a library could break where no check of its members' writes would see it: on a
// record that it declares instances of, or whose members it reaches without naming them.
#pragma once

#include "flow/guesses.h"
#include "flow/program_index.h"

namespace numan::fixpoint {

/// By guess.
std::vector<bool> looseGuesses(const ProgramIndex &index, const Guesses &guesses);

} // namespace numan::fixpoint
