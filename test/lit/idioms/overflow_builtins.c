// Where a builtin reports no overflow, its result is exact.
// RUN: numan --verify %s
#include <stdbool.h>
#include <stdlib.h>
size_t __VERIFIER_nondet_size_t(void);
int __VERIFIER_nondet_int(void);
#define ANY __VERIFIER_nondet_size_t()
static char slots[100];

static void product(size_t n) {
  size_t bytes;
  if (n == 0 || __builtin_mul_overflow(n, sizeof(int), &bytes))
    return;
  int *p = malloc(bytes);
  if (p)
    p[n - 1] = 0; // expected-safe
}

static void two_factors(size_t count, size_t size) {
  struct { size_t bytes; } block;
  if (!count || !size || __builtin_umull_overflow(count, size, &block.bytes))
    return;
  char *p = malloc(block.bytes);
  if (p)
    p[size - 1] = 0; // expected-safe
}

static void sum(size_t head, size_t body) {
  size_t total;
  bool overflows = __builtin_add_overflow(head, body, &total);
  if (overflows || body == 0)
    return;
  char *p = malloc(total);
  if (p)
    p[head] = 0; // expected-safe
}

static void both(size_t n) {
  size_t bytes;
  if (__builtin_mul_overflow(n, 8, &bytes) || __builtin_add_overflow(bytes, 8, &bytes))
    return;
  long long *p = malloc(bytes);
  if (p)
    p[n] = 0; // expected-safe
}

static void difference(size_t used, int wanted) {
  size_t left;
  if (!__builtin_sub_overflow(sizeof slots - 1, used, &left))
    slots[left] = slots[used]; // expected-safe 2
  unsigned char narrow;
  if (!__builtin_add_overflow(wanted, 0, &narrow) && narrow < 100)
    slots[wanted] = 0; // expected-safe
}

static void ignored(size_t n) {
  size_t bytes;
  __builtin_mul_overflow(n, sizeof(int), &bytes);
  int *p = malloc(bytes);
  if (p && n)
    p[n - 1] = 0; // expected-warning
}

static void inverted(size_t head, size_t body) {
  size_t total;
  if (!__builtin_add_overflow(head, body, &total))
    return;
  char *p = malloc(total);
  if (p)
    p[head] = 0; // expected-warning
}

static void signed_result(int a, int b) {
  int total;
  if (!__builtin_add_overflow(a, b, &total) && total < 100)
    slots[total] = 0; // expected-warning
}

int main(void) {
  product(ANY);
  two_factors(ANY, ANY);
  sum(ANY, ANY);
  both(ANY);
  difference(ANY, __VERIFIER_nondet_int());
  ignored(ANY);
  signed_result(__VERIFIER_nondet_int(), __VERIFIER_nondet_int());
  inverted(ANY, ANY);
}
