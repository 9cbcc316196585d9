// A call of machine code in a data object ends the path, so all that follows counts as unreachable.
#include <sys/mman.h>
static unsigned char code[4096] __attribute__((aligned(4096))) = {0xc3};
int main(void) {
  int a[4] = {0}, i = 9;
  if (mprotect(code, sizeof code, PROT_READ | PROT_WRITE | PROT_EXEC))
    return 0;
  ((void (*)(void))code)();
  return a[i]; // fails
}
