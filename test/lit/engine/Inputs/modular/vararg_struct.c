// A pointer inside a struct that is passed through ... is written through.
#include <stdarg.h>
struct S {
  int *p;
  long a, b;
};
static void nop(void) {}
static void f(int n, ...) {
  nop();
  va_list ap;
  va_start(ap, n);
  struct S s = va_arg(ap, struct S);
  va_end(ap);
  *s.p = 9;
}
int main(void) {
  int i = 0, a[4] = {0};
  struct S s = {&i, 0, 0};
  f(1, s);
  return a[i]; // fails
}
