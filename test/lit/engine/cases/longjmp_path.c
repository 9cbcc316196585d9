// RUN: numan --verify %s

#include <setjmp.h>
extern int __VERIFIER_nondet_int(void);
static jmp_buf recover;
static int depth;
static char trail[4];
static void descend(void) {
  depth = 4;
  if (__VERIFIER_nondet_int())
    longjmp(recover, 1);
  depth = 3;
}
int main(void) {
  if (setjmp(recover) != 0) {
    trail[depth] = 'x'; // expected-warning
    return 1;
  }
  descend();
  trail[depth] = 'o'; // expected-safe
  return 0;
}
