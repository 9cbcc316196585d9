// A handler that sigaction installs sees what an endless loop writes to an exposed object.
#include <signal.h>
#include <unistd.h>
static int *g, a[4];
static void on(int s) {
  a[*g] = 1; // fails
}
int main(void) {
  int n = 0;
  g = &n;
  struct sigaction s = {.sa_handler = on};
  sigaction(SIGALRM, &s, 0);
  alarm(1);
  for (;;)
    n = 9;
}
