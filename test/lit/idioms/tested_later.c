// A test of a variable bears on what it was computed from, while that is unchanged.
// RUN: numan --verify %s
// RUN: NUMAN_BUDGET_DIVISOR=500 numan --verify --effort 0 %s
#include <setjmp.h>
int __VERIFIER_nondet_int(void);
void __VERIFIER_assume(int);
static int slots[8], position;
static jmp_buf back;

static unsigned long records(unsigned long width, unsigned long count, unsigned long got) {
  unsigned long bytes = width * count;
  if (bytes == 0)
    return 0;
  got /= width;       // expected-safe
  return got / count; // expected-safe
}

static unsigned long by_sum(unsigned long width, unsigned long count, unsigned long got) {
  unsigned long bytes = width + count;
  if (bytes == 0)
    return 0;
  return got / width; // expected-warning
}

static void scaled(unsigned short index, unsigned wraps) {
  int bytes = index * 4;
  __VERIFIER_assume(bytes < 32);
  slots[index] = 0; // expected-safe
  unsigned wrapped = wraps * 4;
  if (wrapped < 32)
    slots[wraps] = 0; // expected-warning
}

static void flagged(unsigned index, unsigned other) {
  int fits = index < 8, fitted = other < 8;
  slots[0] = slots[1] = slots[2] = slots[3] = 0;
  other += __VERIFIER_nondet_int() & 1;
  if (fits)
    slots[index] = 0; // expected-safe
  if (fitted)
    slots[other] = 0; // expected-warning
}

static void move(void) { position = __VERIFIER_nondet_int(); }
static void overwritten(void) {
  move();
  unsigned before = position;
  move();
  if (before < 8)
    slots[position] = 0; // expected-warning
}

static void jumped_back(unsigned index) {
  unsigned copy = index;
  setjmp(back);
  if (copy < 8)
    slots[index] = 0; // expected-warning
  index = 8;
  if (__VERIFIER_nondet_int())
    longjmp(back, 1);
}

int main(void) {
  int a = __VERIFIER_nondet_int(), b = __VERIFIER_nondet_int();
  records(a, b, 90);
  by_sum(a, b, 90);
  scaled(a, b);
  flagged(a, b);
  overwritten();
  jumped_back(a);
}
