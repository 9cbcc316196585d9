// An object that only some rounds allocate must not end the others.

// RUN: numan --verify %s

#include "../Inputs/facts.h"

int main(void) {
  int seen[4] = {0};
  for (int round = 0; round < 2; round++) {
    int n = between(1, 4000);
    char *text = 0;
    if (n < 100 && (text = malloc(n + 1)))
      text[n] = 0;
    if (n >= 1000) {
      free(text);
      seen[n] = 1; // expected-error
    }
  }
}
