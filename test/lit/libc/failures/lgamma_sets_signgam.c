// lgamma stores the sign of the gamma function in a global.

// RUN: numan --verify %s

#include <math.h>

int main(void) {
  int table[2] = {0};
  signgam = 0;
  lgamma(-0.5);
  return table[signgam]; // expected-warning
}
