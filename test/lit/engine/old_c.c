// Implicit declarations, implicit int and K&R definitions.

// RUN: numan --verify %s

#include "Inputs/facts.h"

static table[4];

at(index, scale) char index;
float scale;
{
  assert(scale == 2.5); // expected-safe {{[assert]}}
  return table[index]; // expected-safe
}

main() {
  register i = later(1);
  assert(i == 2); // expected-safe {{[assert]}}
  at(256 + 3, 2.5);
  return table[undeclared()]; // expected-warning
}

later(x) { return x + 1; }
