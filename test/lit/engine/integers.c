// Wrap-around, conversions, division, masks and shifts are those of C.

// RUN: numan --verify %s

#include "Inputs/facts.h"

static void wrapping(void) {
  unsigned char byte = between(250, 255);
  byte += 10;
  assert(4 <= byte && byte <= 9); // expected-safe {{[assert]}}
  unsigned count = between(0, 5);
  POSSIBLE(count - 1 > 100); // expected-warning
  while (count--)
    assert(count < 5); // expected-safe {{[assert]}}
  assert(count == -1u); // expected-safe {{[assert]}}
  signed char small = 120;
  while (small > 0)
    small += 5;
  POSSIBLE(small == -126); // expected-warning
  unsigned __int128 wide = (unsigned __int128)anySize() << 64;
  POSSIBLE(wide + wide < wide); // expected-warning
}

static void conversions(void) {
  enum { Below = -1, Above = 1 } side = Below;
  _Bool flag = between(256, 512);
  int negative = between(-9, -1);
  assert(side < 0 && flag == 1); // expected-safe {{[assert]}}
  assert(negative > 1u); // expected-safe {{[assert]}}
  assert((unsigned short)negative >= 65527); // expected-safe {{[assert]}}
  assert((long long)negative < 0); // expected-safe {{[assert]}}
}

static void operators(void) {
  int x = between(-7, 7), n = between(1, 100);
  assert(-3 <= x / 2 && x / 2 <= 3); // expected-safe {{[assert]}}
  POSSIBLE(x >> 1 == -4); // expected-warning
  POSSIBLE(x % 3 == -2); // expected-warning
  assert((unsigned)any() % n < n); // expected-safe {{[assert]}}
  assert((any() & 12) <= 12); // expected-safe {{[assert]}}
  assert((n | 128) < 256 && (n ^ 3) < 128); // expected-safe {{[assert]}}
  assert(1 << (x & 3) <= 8); // expected-safe {{[assert]}}
  assert(n * n <= 10000); // expected-safe {{[assert]}}
}

int main(void) {
  wrapping();
  conversions();
  operators();
}
