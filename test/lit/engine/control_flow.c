// Switches, jumps and loops of every shape.

// RUN: numan --verify %s

#include "Inputs/facts.h"

static void switches(void) {
  int n = between(0, 9), x = 0;
  switch (n) {
  case 0:
    x = 5;
  case 1:
    x++;
    break;
  case 2 ... 8:
    assert(2 <= n && n <= 8); // expected-safe {{[assert]}}
    break;
  case 10:
    assert(0); // expected-unreachable
  default:
    assert(n == 9); // expected-safe {{[assert]}}
  }
  assert(x <= 6); // expected-safe {{[assert]}}
  POSSIBLE(x == 6); // expected-warning
}

static void irreducible(void) {
  int a[21], i = 0;
  if (any())
    goto second;
first:
  a[i] = 0; // expected-safe
  i++;
second:
  i++;
  if (i < 20)
    goto first;
  assert(i <= 21); // expected-safe {{[assert]}}
  a[i] = 0; // expected-warning
}

static void computedGoto(void) {
  static void *const labels[] = {&&one, &&two};
  int x = 0;
  goto *labels[any() & 1]; // expected-safe
one:
  x = 1;
two:
  POSSIBLE(x == 0); // expected-warning
  POSSIBLE(x == 1); // expected-warning
}

static void loops(void) {
  int a[8][8], i = 0, count = 0;
  for (int row = 0; row < 8; row++)
    for (int column = row; column >= 0; column--) {
      if (any())
        continue;
      a[row - column][column] = 0; // expected-safe
    }
  do
    count += 2;
  while (++i < 1000 && any());
  assert(count == 2 * i); // expected-safe {{[assert]}}
  if (i > 7 || a[i][0]) // expected-safe
    return;
  while (1)
    ;
  a[8][8] = 0; // expected-unreachable
}

int main(void) {
  switches();
  irreducible();
  computedGoto();
  loops();
}
