// A function without a body reaches pointers through `...`, callbacks and its own globals.

// RUN: numan --verify %s

#include "Inputs/facts.h"

#include <stdarg.h>

struct box {
  int *inside;
};
void takeList(va_list), takeBox(struct box *), takeGetter(int *(*)(void)), parseOptions(void);
extern int nextOption;
void runAndWait(void (*)(void));
_Noreturn void endThread(void);
static int hidden, finished;

static void forward(int count, ...) {
  va_list list;
  va_start(list, count);
  takeList(list);
  va_end(list);
}

static void wrap(int count, ...) {
  va_list list;
  va_start(list, count);
  takeBox(&(struct box){va_arg(list, int *)});
  va_end(list);
}

static int *reveal(void) { return &hidden; }

static void work(void) {
  finished = 1;
  endThread();
}

int main(void) {
  runAndWait(work);
  POSSIBLE(finished); // expected-warning
  int listed = 0;
  forward(1, &listed);
  POSSIBLE(listed == 7); // expected-warning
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
