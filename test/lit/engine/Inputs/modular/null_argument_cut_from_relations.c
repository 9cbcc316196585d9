// An argument that is null or at offsets from 4 on loses the null executions from its relations.
#include <stdlib.h>
static char buf[16];
static int a[7];
static void nop(void) {}
static int use(char *p, int n) {
  nop();
  if (p)
    return 0;
  return a[n]; // fails
}
int main(int argc, char **argv) {
  int n = rand() % 8;
  char *p = 0;
  if (n < 4)
    p = buf + 4 + n;
  return use(p, n);
}
