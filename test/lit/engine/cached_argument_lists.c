// A cached call can reach what its argument list points to now.
// RUN: numan --verify %s
// RUN: NUMAN_BUDGET_DIVISOR=500 numan --verify %s
// RUN: NUMAN_BUDGET_DIVISOR=30000 numan --verify --domain box %s
#include <stdarg.h>
void fill_list(va_list list);
int __VERIFIER_nondet_int(void);
static int slots[4], first, second;

static void fill(int unused, ...) {
  va_list list;
  first = second = 0;
  va_start(list, unused);
  fill_list(list);
  va_end(list);
  while (__VERIFIER_nondet_int())
    slots[0] = 0;
}

static void hand_on(int depth, va_list list) {
  if (depth)
    hand_on(depth - 1, list);
  else
    fill_list(list);
}

static void fill_deeply(int depth, ...) {
  va_list list;
  va_start(list, depth);
  hand_on(depth, list);
  va_end(list);
}

#define FIVE(call) call, call, call, call, call
int main(void) {
  FIVE(FIVE(fill(0, &first)));
  fill(0, &second);
  slots[second] = 0; // expected-warning
  int local = 0;
  fill_deeply(2, &local);
  return slots[local]; // expected-warning
}
