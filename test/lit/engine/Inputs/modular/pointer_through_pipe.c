// A pointer sent through a pipe is not handed out, so the write through it is lost.
#include <unistd.h>
int main(void) {
  int i = 0, a[4] = {0}, fd[2];
  int *p = &i, *q = 0;
  if (pipe(fd))
    return 0;
  write(fd[1], &p, sizeof p);
  if (read(fd[0], &q, sizeof q) != sizeof q)
    return 0;
  *q = 9;
  return a[i]; // fails
}
