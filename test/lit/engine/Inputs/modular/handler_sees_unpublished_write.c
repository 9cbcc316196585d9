// A signal handler sees a value that an exposed object holds only between two publications.
#include <signal.h>
#include <stdlib.h>
static int *g, a[4];
static void on(int s) {
  if (g)
    a[*g] = 1; // fails
}
int main(void) {
  int *p = calloc(1, sizeof *p);
  if (!p)
    return 0;
  g = p;
  signal(SIGUSR1, on);
  *p = 9;
  raise(SIGUSR1);
  *p = 0;
  exit(0);
}
