// A library. The parameter points to a global of the C library, which getopt changes.
// Broken by: next(&optind)

// RUN: numan --verify %s

#include <unistd.h>

static int table[2];

int next(int *position) {
  char name[] = "p", option[] = "-a", *words[] = {name, option, 0};
  *position = 1;
  getopt(2, words, "a");
  return table[*position]; // expected-warning
}
