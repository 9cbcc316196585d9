// A function without a body that is declared pure reads past its argument. The report has no check
// for the call, and no assumption about it either.

// RUN: numan --verify %s

#define _GNU_SOURCE
#include <stdlib.h>
#include <string.h>

int main(void) {
  char *block = calloc(1, 1 << 24);
  if (!block)
    return 0;
  return rawmemchr(block, 0xab) == block; // expected-warning
}
