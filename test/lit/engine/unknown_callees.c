// A function without a body reaches pointers through `...`, callbacks and its own globals.

// RUN: numan --verify %s

#include "Inputs/facts.h"

#include <stdarg.h>

struct box {
  int *inside;
};
void takeBox(struct box *), takeGetter(int *(*)(void)), parseOptions(void);
extern int nextOption;
static int hidden;

static void wrap(int count, ...) {
  va_list list;
  va_start(list, count);
  takeBox(&(struct box){va_arg(list, int *)});
  va_end(list);
}

static int *reveal(void) { return &hidden; }

int main(void) {
  int boxed = 0;
  wrap(1, &boxed);
  POSSIBLE(boxed == 7); // expected-warning
  hidden = 0;
  takeGetter(reveal);
  POSSIBLE(hidden == 7); // expected-warning
  nextOption = 1;
  parseOptions();
  POSSIBLE(nextOption == 3); // expected-warning
}
