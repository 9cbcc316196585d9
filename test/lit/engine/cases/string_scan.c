// RUN: numan --verify %s

extern int __VERIFIER_nondet_int(void);
#include <assert.h>
#include <string.h>
/* Needs the position of the first NUL as a variable. */
int main(void) {
  char s[32] = "the string", fits[11], tight[10];
  int i = 0;
  while (s[i]) // expected-safe
    i++;
  assert(i == 10); // expected-safe
  strcpy(fits, s); // expected-safe
  if (__VERIFIER_nondet_int())
    strcpy(tight, s); // expected-error
  return 0;
}
