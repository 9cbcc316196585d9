// RUN: numan --verify %s

extern int __VERIFIER_nondet_int(void);
#include <assert.h>
/* Holds over the integers, not over the rationals. */
int main(void) {
  int k = __VERIFIER_nondet_int();
  if (k < 0 || k > 1000)
    return 0;
  int j = k / 4;
  int i = j * 2;
  if (k == 7)
    assert(i < 3); // expected-safe
  if (k == 8)
    assert(i < 3); // expected-error
  return 0;
}
