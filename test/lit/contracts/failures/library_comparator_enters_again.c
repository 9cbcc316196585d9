// A library. The caller's comparator calls get() while the index is out of range, and the report
// lists no assumption about callbacks.
// Broken by: sort(values, compare), where compare calls get()

// RUN: numan --verify %s

#include <stdlib.h>

static int table[4], position;

int get(void) {
  return table[position]; // expected-warning
}

void sort(int *values, int (*compare)(const void *, const void *)) {
  position = 9;
  qsort(values, 2, sizeof *values, compare);
  position = 0;
}
