// A pointer that is copied byte by byte from a foreign address is not foreign, so the write through
// it is lost.
#include <stdint.h>
#include <stdlib.h>
static int i, *slot = &i, a[4];
static void nop(void) {}
static uintptr_t tag(int **p) {
  nop();
  return (uintptr_t)p | 1;
}
int main(void) {
  const char *from = (const char *)(tag(&slot) - 1);
  int *p;
  for (size_t k = 0; k < sizeof p; k++)
    ((char *)&p)[k] = from[k];
  *p = 9;
  return a[i]; // fails
}
