// Each activation has its own locals, at any depth.

// RUN: numan --verify %s

#include "Inputs/facts.h"

static int table[100], steps;

static void clear(int from) {
  if (from < 100) {
    table[from] = 0; // expected-safe
    clear(from + 1);
  }
}

static int isOdd(unsigned n);
static int isEven(unsigned n) { return n ? isOdd(n - 1) : 1; }
static int isOdd(unsigned n) {
  steps = 1;
  return n ? isEven(n - 1) : 0;
}

static void addTo(int *outer, int depth) {
  int own = 0;
  if (depth > 0) {
    addTo(&own, depth - 1);
    POSSIBLE(own == 1); // expected-warning
  }
  *outer = 1; // expected-safe
}

static int factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }

int main(void) {
  clear(between(0, 50));
  assert(isEven(any()) <= 1); // expected-safe {{[assert]}}
  POSSIBLE(steps == 1); // expected-warning
  int total = 0;
  addTo(&total, between(0, 3));
  assert(factorial(5) == 120); // expected-safe {{[assert]}}
}
