// The analysis goes on with the executions that pass, and is never cut short in silence.

// RUN: numan --verify %s

#include "Inputs/facts.h"

int main(void) {
  int a[4], i = any(), most = __INT_MAX__, *none = 0;
  a[i] = 0; // expected-warning
  a[i] = 1; // expected-safe
  int wrapped = most + 1; // expected-error {{[overflow]}}
  assert(wrapped < 0); // expected-safe {{[assert]}}
  if (any()) {
    int row[wrapped];
    row[0] = 0; // expected-error {{[bounds]}}
  }
  *none = 0; // expected-error {{[null]}}
  return a[4]; // expected-unreachable
}
