// A function without a body gets a handed-out address as an integer, and is taken to write nothing.
#include <stdint.h>
void poke(uintptr_t handle);
static void nop(void) {}
static uintptr_t tag(int *p) {
  nop();
  return (uintptr_t)p | 1;
}
int main(void) {
  int i = 0, a[4] = {0};
  poke(tag(&i));
  return a[i]; // fails
}
