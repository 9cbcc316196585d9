// Floats have intervals, NaN and infinities, and round as their type does.

// RUN: numan --verify %s

#include "Inputs/facts.h"

double __VERIFIER_nondet_double(void);

int main(void) {
  int bins[10];
  double x = __VERIFIER_nondet_double();
  if (x >= 0 && x < 0.99)
    bins[(int)(x * 10)] = 0; // expected-safe
  if (x >= 0 && x <= 1 && any())
    bins[(int)(x * 10)] = 0; // expected-warning
  if (!(x < 0) && !(x > 0.5) && any())
    bins[(int)(x * 10)] = 0; // expected-warning
  POSSIBLE(x != x); // expected-warning
  float big = 16777216, tenth = 0.1f;
  assert(big + 1 == big && tenth > 0.1); // expected-safe {{[assert]}}
  double huge = 1e308;
  assert(huge * 10 > huge); // expected-safe {{[assert]}}
  POSSIBLE(huge * 10 - huge * 10 != 0); // expected-warning
}
