// A pointer kept in a double is not handed out, so the write through it is lost.
#include <stdint.h>
int main(void) {
  int i = 0, a[4] = {0};
  double d = (double)(uintptr_t)&i;
  *(int *)(uintptr_t)d = 9;
  return a[i]; // fails
}
