// A callback reads a pointer from a library's va_list, and gets only those of the program's own
// calls.
#include <stdarg.h>
void run(void (*log)(int, va_list));
static int big[100];
static int first(int n, ...) {
  va_list ap;
  va_start(ap, n);
  int *p = va_arg(ap, int *);
  va_end(ap);
  return p != 0;
}
static void cb(int n, va_list ap) {
  int *p = va_arg(ap, int *);
  if (p)
    p[5] = 1; // fails
}
int main(void) {
  first(1, big);
  run(cb);
}
