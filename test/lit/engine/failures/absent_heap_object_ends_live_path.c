// The text is on the heap only when it is short. A long one still reaches puts() and goes on.

// RUN: numan --verify %s

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static char fixed[5000];
int main(void) {
  volatile int input = 2000;
  int n = input, seen[4] = {0};
  char *text = fixed;
  if (n < 1 || n > 4000)
    return 0;
  if (n < 100) {
    text = malloc(n + 1);
    if (!text)
      return 0;
    memset(text, 'a', n);
    text[n] = 0;
  }
  if (n >= 1000) {
    puts(text);
    seen[n] = 1; // expected-error
  }
  return seen[0];
}
