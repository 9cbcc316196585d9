// A square is not negative.
// RUN: numan --verify %s
// RUN: NUMAN_BUDGET_DIVISOR=500 numan --verify --effort 0 %s
int __VERIFIER_nondet_int(void);
static int small(void) { return __VERIFIER_nondet_int() % 100; }
static struct { int x, y; } point;
static int table[101];
static volatile signed char changing;

int main(void) {
  int x = small(), y = small(), sum = 0;
  sum ^= 10 / (x * x + 1);                     // expected-safe
  sum ^= 10 / ((x - y) * (x - y) + y * y + 1); // expected-safe
  point.x = small();
  sum ^= 10 / (point.x * point.x + 1); // expected-safe
  if (y * y <= 2500)
    sum ^= table[y + 50]; // expected-safe
  double real = x / 10.0;
  sum ^= table[(int)(real * real)]; // expected-safe

  sum ^= 10 / (x * y + 1);               // expected-warning
  sum ^= 10 / (x * x - 1);               // expected-warning
  sum ^= 10 / (changing * changing + 1); // expected-warning
  if (x * x <= 2601)
    sum ^= table[x + 50]; // expected-warning
  unsigned wraps = __VERIFIER_nondet_int();
  if (wraps * wraps <= 100)
    sum ^= table[wraps]; // expected-warning
  return sum;
}
