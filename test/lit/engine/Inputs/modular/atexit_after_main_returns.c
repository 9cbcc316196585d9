// An exit handler sees what main wrote to a heap object after its last call.
#include <stdlib.h>
static int *g, a[4];
static void done(void) {
  if (g)
    a[*g] = 1; // fails
}
int main(void) {
  int *p = calloc(1, sizeof *p);
  if (!p)
    return 0;
  g = p;
  atexit(done);
  *p = 9;
  return 0;
}
