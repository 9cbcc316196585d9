// A function pointer that is copied byte by byte twice calls nothing, so the callee counts as
// unreachable.
#include <stdlib.h>
static int a[4];
static void nop(void) {}
static void hit(int i) {
  a[i] = 1; // fails
}
static void (*x)(int) = hit, (*y)(int), (*z)(int);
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
  copy(&y, &x, sizeof x);
  copy2(&z, &y, sizeof x);
  z(9);
}
