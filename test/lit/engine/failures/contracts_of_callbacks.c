// Nothing checks the contract of a function that a library calls, so it is not assumed either.

// RUN: numan --verify %s

#include <numan.h>
#include <signal.h>
#include <stdlib.h>

static int table[4], level = 9;

static int compare(const int a[static 2], const int b[static 2]) {
  return a[1] - *b; // expected-warning
}

static void onSignal(int number) numan_requires(0 <= number && number < 4) {
  table[number] = 1; // expected-warning
}

static void atEnd(void) numan_requires(level < 4) { table[level] = 1; } // expected-error

int main(void) {
  int values[2] = {2, 1};
  qsort(values, 2, sizeof(int), (int (*)(const void *, const void *))compare);
  signal(SIGTERM, onSignal);
  atexit(atEnd);
}
