// A pointer printed with %p and scanned back is not handed out, so the write through it is lost.
#include <stdio.h>
int main(void) {
  int i = 0, a[4] = {0};
  char t[40];
  void *p = 0;
  snprintf(t, sizeof t, "%p", (void *)&i);
  if (sscanf(t, "%p", &p) != 1)
    return 0;
  *(int *)p = 9;
  return a[i]; // fails
}
