// Sizes, signs and byte order follow the target.

// RUN: numan --verify %s --target=x86_64-linux-gnu -DWORD=8 -DFIRST=4 -DSIGNED=1
// RUN: numan --verify %s --target=i386-linux-gnu -DWORD=4 -DFIRST=4 -DSIGNED=1
// RUN: numan --verify %s --target=powerpc-linux-gnu -DWORD=4 -DFIRST=1 -DSIGNED=0

#include "Inputs/facts.h"

int main(void) {
  long word = 0;
  char *bytes = (char *)&word;
  bytes[WORD - 1] = -1; // expected-safe
  assert((bytes[WORD - 1] < 0) == SIGNED); // expected-safe {{[assert]}}
  size_t size = 0xffffffff;
  assert((size + 1 == 0) == (WORD == 4)); // expected-safe {{[assert]}}
  unsigned number = 0x01020304;
  assert(*(char *)&number == FIRST); // expected-safe {{[assert]}}
  return bytes[WORD]; // expected-error
}
