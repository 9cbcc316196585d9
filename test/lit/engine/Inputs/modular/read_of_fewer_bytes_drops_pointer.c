// A read() that gives no bytes leaves a pointer as it was, but the write through it is lost.
#include <unistd.h>
int main(void) {
  int i = 0, a[4] = {0}, *p = &i;
  read(0, &p, sizeof p);
  *p = 9;
  return a[i]; // fails
}
