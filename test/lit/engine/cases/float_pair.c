// RUN: numan --verify %s

extern int __VERIFIER_nondet_int(void);
struct phasor { float re, im; };
static struct phasor mirror(struct phasor z) {
  z.im = -z.im;
  return z;
}
int main(void) {
  struct phasor bins[6];
  struct phasor unit = {0.6f, 0.8f};
  for (int k = 0; k < 6; k++)
    bins[k] = mirror(unit); // expected-safe
  int at = __VERIFIER_nondet_int();
  if (at >= 0 && at <= 6)
    bins[at].re = -unit.re; // expected-warning
  return 0;
}
