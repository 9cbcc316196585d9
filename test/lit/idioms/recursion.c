// Relations between a recursive function's parameters and an object's size survive the call.
// RUN: numan --verify %s
#include <stdlib.h>
extern int __VERIFIER_nondet_int(void);

static void sort(int *a, int low, int high) {
  if (low >= high)
    return;
  int pivot = a[high], split = low;
  for (int i = low; i < high; i++)
    if (a[i] < pivot)
      a[split++] = a[i];
  a[split] = pivot;
  sort(a, low, split - 1);
  sort(a, split + 1, high);
}

static void clear(int *a, int at, int count) {
  if (at > count)
    return;
  a[at] = 0; // expected-warning {{may be out of bounds}}
  clear(a, at + 1, count);
}

int main(void) {
  int n = __VERIFIER_nondet_int();
  int *a = n > 5 && n < 10000 ? malloc(n * sizeof *a) : 0;
  if (!a)
    return 0;
  sort(a, 0, n - 1);
  clear(a, 0, n);
  return 0;
}
