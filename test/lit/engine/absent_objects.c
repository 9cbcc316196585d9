// The size of an object says nothing about the executions on which it does not exist.

// RUN: numan --verify %s
// RUN: numan --verify %s --domain poly
// RUN: numan --verify %s --domain oct

#include "Inputs/facts.h"

static void notAllocated(void) {
  int n = between(-5, 50);
  char small[20], *p = small;
  if (n > 0 && !(p = malloc(2 * n)))
    return;
  if (n <= 0) {
    p[10] = any(); // numan: ignore[bounds] only some domains see that p is small
    POSSIBLE(n == 0); // expected-warning
  }
}

static void tooLarge(void) {
  size_t n = anySize();
  char *p = malloc(n);
  POSSIBLE(!p && (long)n < 0); // expected-warning
}

int main(void) {
  notAllocated();
  tooLarge();
}
