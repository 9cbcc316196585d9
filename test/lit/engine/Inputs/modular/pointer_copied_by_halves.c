// A pointer copied as two 32-bit words loses its target, and the write through the copy is lost.
#include <stdint.h>
int main(void) {
  int i = 0, a[4] = {0};
  union {
    int *p;
    uint32_t w[2];
  } s, d;
  s.p = &i;
  d.w[0] = s.w[0];
  d.w[1] = s.w[1];
  *d.p = 9;
  return a[i]; // fails
}
