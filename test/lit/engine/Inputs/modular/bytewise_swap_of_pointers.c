// Pointers that are copied byte by byte twice through shared memory lose their targets.
#include <stdlib.h>
static int i;
static int *x, *y, *z;
static void nop(void) {}
static void copy(void *d, const void *s, size_t n) {
  nop();
  for (size_t k = 0; k < n; k++)
    ((char *)d)[k] = ((const char *)s)[k];
}
static void copy2(void *d, const void *s, size_t n) {
  nop();
  for (size_t k = 0; k < n; k++)
    ((char *)d)[k] = ((const char *)s)[k];
}
int main(void) {
  int a[4] = {0};
  x = &i;
  copy(&y, &x, sizeof x);
  copy2(&z, &y, sizeof x);
  *z = 9;
  return a[i]; // fails
}
