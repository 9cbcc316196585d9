// Code that comes before the inner setjmp can run after it, by way of the outer one.

// RUN: numan --verify %s

#include <setjmp.h>
static jmp_buf outer, inner;
int main(void) {
  int table[4] = {0}, tries = 0;
  if (setjmp(outer))
    tries = 5;
  if (tries == 0) {
    if (setjmp(inner))
      return table[tries]; // expected-warning
    longjmp(outer, 1);
  }
  longjmp(inner, 1);
}
