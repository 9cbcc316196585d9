// A pointer read through a foreign address is that of a local whose holder ends before it is
// published, so the write through it is lost.
#include <stdint.h>
int main(void) {
  int i = 0, a[4] = {0}, *p;
  {
    int *slot = &i;
    uintptr_t tagged = (uintptr_t)&slot | 1;
    p = *(int **)(tagged & ~(uintptr_t)1);
  }
  *p = 9;
  return a[i]; // fails
}
