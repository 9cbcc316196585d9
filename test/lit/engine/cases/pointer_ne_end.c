// RUN: numan --verify %s

extern int __VERIFIER_nondet_int(void);
static void flatten(double *from, double *to) {
  while (from != to)
    *from++ = 0.5; // expected-safe
}
int main(void) {
  double wave[24];
  int n = __VERIFIER_nondet_int();
  if (n < 0 || n > 24)
    return 0;
  double *stop = wave + n;
  flatten(wave, stop);
  *stop = 0.0; // expected-warning
  return 0;
}
