// RUN: numan --verify %s

extern int __VERIFIER_nondet_int(void);
/* The flag remembers a test that no convex set can. */
int main(void) {
  int d = __VERIFIER_nondet_int() % 10, table[4] = {0};
  int usable = d != 0;
  if (usable)
    table[0] = 100 / d; // expected-safe
  int at = __VERIFIER_nondet_int();
  int inside = at >= 0 && at < 4;
  if (inside)
    table[at] = 1; // expected-safe
  return 100 / d; // expected-warning
}
