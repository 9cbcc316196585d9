// Sizes known at run time, and the latest object of a site apart from the older ones.

// RUN: numan --verify %s

#include "Inputs/facts.h"

static int *boxed(int value) {
  int *box = malloc(sizeof *box);
  if (!box)
    exit(1);
  *box = value; // expected-safe
  return box;
}

static void growing(void) {
  int n = between(1, 100000);
  char *text = calloc(2 * n + 1, 1);
  if (!text)
    return;
  text[2 * n] = 0; // expected-safe
  assert(text[n] == 0); // expected-safe {{[assert]}}
  char *shorter = realloc(text, n);
  if (!shorter)
    return;
  shorter[n - 1] = 0; // expected-safe
  if (any())
    shorter[n] = 0; // expected-error
}

static void oneSite(void) {
  int *latest = 0, *previous = 0;
  do {
    previous = latest;
    latest = boxed(1);
  } while (any());
  *latest = 2;
  assert(*latest == 2); // expected-safe {{[assert]}}
  POSSIBLE(previous && *previous == 1); // expected-warning
}

int main(void) {
  int *one = boxed(1), *two = boxed(2);
  assert(*one == 1 && *two == 2 && one != two); // expected-safe {{[assert]}}
  growing();
  oneSite();
}
