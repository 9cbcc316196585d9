// Copies an optional buffer into a new one.
#include <stdlib.h>
#include <string.h>
char *dup_n(const char *p, size_t n) {
  char *q = malloc(n + 1);
  if (!q) return 0;
  q[n] = 0; // fails
  if (p) for (size_t i = 0; i < n; i++) q[i] = p[i];
  return q; }
