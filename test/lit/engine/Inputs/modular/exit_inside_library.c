// An exit handler sees what was written before a bodiless function that exits.
#include <error.h>
#include <stdlib.h>
static int *g, a[4];
static void done(void) {
  if (g)
    a[*g] = 1; // fails
}
void die(int);
int main(void) {
  int n = 0;
  g = &n;
  atexit(done);
  n = 9;
  die(1);
  n = 0;
  exit(0);
}
