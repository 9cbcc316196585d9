// Fills a new array from an optional one; the size in bytes may wrap.
#include <stdlib.h>
int *copy_or_zero(const int *a, size_t n) {
  int *q = malloc(n * sizeof *q);
  if (!q) return 0;
  for (size_t i = 0; i < n; i++)
    q[i] = a ? a[i] : 0; // fails
  return q;
}
