// An initializer sets the members that it covers, and no other bits.

// RUN: numan --verify %s

#include <assert.h>
struct gap { char small; int large; int rest[2]; };
struct flags { unsigned low : 3, high : 2; };
union bits { struct flags flags; unsigned char byte; };
int main(void) {
  volatile char input = 1;
  struct gap gap = {input};
  assert(gap.rest[1] == 0);       // expected-safe 2
  assert(((char *)&gap)[1] == 0); // expected-warning
  union bits bits = {{5, 2}};
  assert(bits.flags.low == 5);  // expected-safe
  assert(bits.flags.high == 2); // expected-safe
  assert(bits.byte == 21);      // expected-warning
  int own[2] = {own[1], 5};
  assert(own[0] == 5); // expected-warning
  return 0;
}
