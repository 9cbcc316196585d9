// A global that is only ever given small values is used after a long jump.

// RUN: numan --verify %s

#include <setjmp.h>
static jmp_buf recover;
static int reason;
static const char *const text[] = {"none", "empty", "full"};
static void fail(void) {
  reason = 2;
  longjmp(recover, 1);
}
int main(void) {
  if (setjmp(recover))
    return text[reason] == 0; // expected-safe
  fail();
}
