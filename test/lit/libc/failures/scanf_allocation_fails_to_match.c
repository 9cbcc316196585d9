// When an allocating conversion does not match, glibc stores a null pointer.

// RUN: numan --verify %s --checks all

#include <stdio.h>

int main(void) {
  char fallback[] = "a", *word = fallback;
  if (sscanf("1", "%m[a-z]", &word) == 1)
    return 0;
  return *word; // expected-warning
}
