// RUN: numan --verify %s

extern int __VERIFIER_nondet_int(void);
#include <stdlib.h>
static size_t find(const int *keys, size_t count, int key) {
  size_t low = 0, high = count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (keys[middle] < key) // expected-safe
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}
int main(void) {
  int count = __VERIFIER_nondet_int();
  int *keys = count > 0 && count < 1000000 ? calloc(count, sizeof *keys) : NULL;
  if (!keys)
    return 0;
  return keys[find(keys, count, __VERIFIER_nondet_int())]; // expected-warning
}
