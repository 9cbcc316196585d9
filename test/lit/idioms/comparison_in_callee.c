// A helper repeats a comparison that its caller has made.

// RUN: numan --verify %s

#include <assert.h>
int __VERIFIER_nondet_int(void);
static int ordered(int a, int b) {
  int answer = 0;
  if (a <= b) answer = 1;
  return answer;
}
int main(void) {
  int first = __VERIFIER_nondet_int(), last = __VERIFIER_nondet_int();
  if (first <= last)
    assert(ordered(first, last)); // expected-safe
  return 0;
}
