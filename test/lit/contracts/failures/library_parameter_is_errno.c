// A library. The parameter points to errno, which the failing call sets.
// Broken by: finish(&errno)

// RUN: numan --verify %s

#include <errno.h>
#include <unistd.h>

static int table[4];

int finish(int *error) {
  *error = 0;
  close(-1);
  return table[*error]; // expected-warning
}
