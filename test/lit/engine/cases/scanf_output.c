// RUN: numan --verify %s

#include <stdio.h>
extern int __VERIFIER_nondet_int(void);
int main(void) {
  short slots[6] = {0};
  char digit[2] = {(char)('0' + (__VERIFIER_nondet_int() & 7)), '\0'};
  int pick = 2;
  slots[pick] = 1; // expected-safe
  if (sscanf(digit, "%d", &pick) != 1)
    return 1;
  if (pick >= 0 && pick < 6)
    slots[pick] = 2; // expected-safe
  slots[pick] = 3; // expected-warning
  return 0;
}
