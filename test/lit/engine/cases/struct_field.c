// RUN: numan --verify %s

extern int __VERIFIER_nondet_int(void);
struct meter { short sample[5]; short limit; short spare[4]; };
int main(void) {
  struct meter m = {{0}, 9, {0}};
  int k = __VERIFIER_nondet_int();
  if (k < 0 || k > 5)
    return 0;
  if (k != 5)
    m.sample[k] = 1; // expected-safe
  m.sample[k] = 2; // expected-warning
  return m.limit;
}
