// A result that is null or at offsets from 4 on loses the null executions from its relations.
#include <stdlib.h>
static char buf[16];
static void nop(void) {}
static char *pick(int n) {
  nop();
  char *r = 0;
  if (n < 4)
    r = buf + 4 + n;
  return r;
}
int main(int argc, char **argv) {
  int a[7] = {0};
  int n = rand() % 8;
  char *p = pick(n);
  if (p)
    return 0;
  return a[n]; // fails
}
