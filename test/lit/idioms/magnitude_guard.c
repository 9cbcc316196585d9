// A test of the absolute value bounds the value on both sides.
// RUN: numan --verify %s
// RUN: NUMAN_BUDGET_DIVISOR=500 numan --verify --effort 0 %s
#include <math.h>
#include <stdlib.h>
int __VERIFIER_nondet_int(void);
double __VERIFIER_nondet_double(void);
float __VERIFIER_nondet_float(void);
static int bucket[21];
static int small(void) { return __VERIFIER_nondet_int() % 1000; }

static void integers(void) {
  int error = small();
  if (abs(error) <= 10)
    bucket[error + 10] = 1; // expected-safe
  long offset = small(), distance = labs(offset - 100);
  if (distance < 11)
    bucket[offset - 90] = 1; // expected-safe
  int divisor = small();
  if (llabs(divisor) > 0)
    bucket[0] = 7 / divisor; // expected-safe
}

static void floats(void) {
  double drift = __VERIFIER_nondet_double();
  if (fabs(drift) <= 10)
    bucket[(int)drift + 10] = 1; // expected-safe
  float level = __VERIFIER_nondet_float();
  if (fabsf(level - 10) < 9.5f)
    bucket[(int)level] = 1; // expected-safe
  if (fabs(level) < 11)
    bucket[(int)level + 10] = 1; // expected-safe
  int whole = __VERIFIER_nondet_int();
  if (fabs(whole) < 10.5)
    bucket[whole + 10] = 1; // expected-safe
}

static void near_misses(void) {
  int wide = small(), moved = small(), least = __VERIFIER_nondet_int();
  if (abs(wide) <= 11)
    bucket[wide + 10] = 1; // expected-warning
  int size = abs(moved);
  moved += __VERIFIER_nondet_int() & 1;
  if (size <= 10)
    bucket[moved + 10] = 1; // expected-warning
  // The least int is its own magnitude.
  if (abs(least) <= 10)
    bucket[least + 10] = 1; // expected-warning
  // NaN is not greater either.
  double odd = __VERIFIER_nondet_double();
  if (!(fabs(odd) > 10))
    bucket[(int)odd + 10] = 1; // expected-warning
  // Adding 2^24 loses the last bit.
  float lost = __VERIFIER_nondet_float();
  if (lost >= 0 && lost + 16777216.0f <= 16777236.0f)
    bucket[(int)lost] = 1; // expected-warning
}

static void only_nan_is_left(void) {
  double value = __VERIFIER_nondet_double(), size = fabs(value);
  if (!(value > 1) && !(value < -1) && !(size <= 10))
    bucket[small()] = 1; // expected-warning
}

int main(void) {
  integers();
  floats();
  near_misses();
  only_nan_is_left();
}
