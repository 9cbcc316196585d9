// RUN: numan --verify %s

extern int __VERIFIER_nondet_int(void);
/* Mostly-zero rows: Clang gives this global a struct type, not an array type. */
int weights[3][20] = {{0}, {7}, {1, 2}};
int main(void) {
  int r = __VERIFIER_nondet_int();
  int c = __VERIFIER_nondet_int();
  if (r < 0 || r > 2 || c < 0 || c > 19)
    return 0;
  int here = weights[r][c]; // expected-safe
  int last = weights[2][19]; // expected-safe
  int below = weights[r + 1][c]; // expected-warning
  return here + last == below;
}
