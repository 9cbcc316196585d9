// What a heap object holds when a handler jumps does not come back to sigsetjmp.
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
static sigjmp_buf env;
static int a[4];
static void on(int s) { siglongjmp(env, 1); }
int main(void) {
  int *p = calloc(1, sizeof *p);
  if (!p)
    return 0;
  signal(SIGUSR1, on);
  if (sigsetjmp(env, 1))
    return a[*p]; // fails
  *p = 9;
  raise(SIGUSR1);
  *p = 0;
  exit(0);
}
