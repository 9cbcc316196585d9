// What a smaller realloc cut off is not there again after a larger one.

// RUN: numan --verify %s

#include <assert.h>
#include <stdlib.h>
int main(void) {
  volatile int input = 20;
  int n = input;
  if (n < 17 || n > 30)
    return 0;
  char *p = calloc(100, 1);
  if (!p || !(p = realloc(p, n)) || !(p = realloc(p, 100)))
    return 0;
  assert(p[50] == 0); // expected-warning
  free(p);
  return 0;
}
