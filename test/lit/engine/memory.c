// Pointers, casts, initialisers, variable-length arrays and the arguments of main.

// RUN: numan --verify %s

#include "Inputs/facts.h"

static const int sparse[1000000] = {[7] = 3, [999999] = 5};

static void aliases(void) {
  int x = 0, y = 0, *p = &x, *either = any() ? &x : &y;
  *p = 1;
  assert(x == 1 && y == 0); // expected-safe {{[assert]}}
  *either = 2;
  POSSIBLE(x == 1 && y == 2); // expected-warning
  POSSIBLE(x == 2); // expected-warning
}

static void offsets(void) {
  int a[6], *end = a + 6, *p = a;
  while (p < end)
    *p++ = 0; // expected-safe
  assert(p - a == 6); // expected-safe {{[assert]}}
  ((char *)a)[23] = 0; // expected-safe
  *(int *)((uintptr_t)a + 20) = 7; // expected-safe
  assert(a[5] == 7); // expected-safe {{[assert]}}
  if (any())
    *(int *)((char *)a + 21) = 0; // expected-error
}

static void disguisedPointers(void) {
  int x = 0, y = 0;
  uintptr_t both = (uintptr_t)&x ^ (uintptr_t)&y;
  *(int *)(both ^ (uintptr_t)&x) = 1; // expected-warning
  POSSIBLE(y == 1); // expected-warning
}

static void sizes(void) {
  int n = between(1, 1000), counts[6];
  long row[n];
  char *bytes = __builtin_alloca(n);
  counts[sparse[between(0, 999999)]] = 0; // expected-safe 2
  for (int i = 0; i < n; i++)
    row[i] = bytes[i] = 0; // expected-safe 2
  n++;
  assert(sizeof row == (n - 1) * sizeof(long)); // expected-safe {{[assert]}}
  if (any())
    row[n - 1] = 0; // expected-error
}

int main(int argc, char **argv) {
  aliases();
  offsets();
  sizes();
  for (int i = 0; i < argc; i++)
    if (argv[i][0] == '-') // expected-safe
      return 1;
  disguisedPointers();
  return argv[2] != 0; // expected-warning
}
