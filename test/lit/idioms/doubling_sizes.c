// An allocation that succeeded bounds its size, so that twice as much does not wrap.

// RUN: numan --verify %s

#include <stdlib.h>
int __VERIFIER_nondet_int(void);

int main(void) {
  size_t capacity = 4;
  long *items = malloc(capacity * sizeof *items);
  if (!items)
    return 1;
  while (__VERIFIER_nondet_int()) {
    capacity *= 2;
    items = realloc(items, capacity * sizeof *items);
    if (!items)
      return 1;
    items[capacity - 1] = 0; // expected-safe
  }
  // This factor is large enough to wrap.
  items = realloc(items, 16 * capacity * sizeof *items);
  if (items)
    items[capacity - 1] = 0; // expected-warning
  return 0;
}
