// Arithmetic on a handed-out address drops its foreign flag, so a write through the union's pointer
// is lost.
#include <stdint.h>
static void nop(void) {}
static uintptr_t tag(int *p) {
  nop();
  return (uintptr_t)p | 1;
}
int main(void) {
  int i = 0, a[4] = {0};
  union {
    uintptr_t n;
    int *p;
  } u;
  u.n = tag(&i) & ~(uintptr_t)1;
  *u.p = 9;
  return a[i]; // fails
}
