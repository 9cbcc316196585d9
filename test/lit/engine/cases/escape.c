// RUN: numan --verify %s

extern int __VERIFIER_nondet_int(void);
#include <stdlib.h>
/* Needs j <= 2*i against a size known only at run time. */
int main(void) {
  int n = __VERIFIER_nondet_int();
  if (n < 1 || n > 100000)
    return 0;
  char *out = malloc(2 * n);
  if (!out)
    return 0;
  int j = 0;
  for (int i = 0; i < n; i++) {
    if (__VERIFIER_nondet_int())
      out[j++] = '\\'; // expected-safe
    out[j++] = 'x'; // expected-safe
  }
  out[j] = '\0'; // expected-warning
  free(out);
  return 0;
}
