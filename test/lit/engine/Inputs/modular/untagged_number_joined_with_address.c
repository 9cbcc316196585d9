// An untagged address that is joined with a plain one counts as garbage, so the write through it is
// lost.
#include <stdint.h>
static void nop(void) {}
static uintptr_t tag(int *p) {
  nop();
  return (uintptr_t)p | 1;
}
static void set(uintptr_t u) {
  nop();
  *(int *)u = 9;
}
int main(void) {
  int i = 0, other = 0, a[4] = {0};
  set((uintptr_t)&other);
  set(tag(&i) & ~(uintptr_t)1);
  return a[i]; // fails
}
