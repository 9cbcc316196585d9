// Initialising a small member of a union says nothing of the bytes beyond it.

// RUN: numan --verify %s

#include <assert.h>
union value { char small; long large; };
static void dirty(void) {
  volatile char bytes[256];
  for (int i = 0; i < 256; i++)
    bytes[i] = 0x55;
}
static long widen(char c) {
  union value v;
  v = (union value){.small = c};
  return v.large;
}
int main(void) {
  dirty();
  assert(widen(1) == 1); // expected-warning
  return 0;
}
