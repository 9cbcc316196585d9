// Contexts, function pointers, variadics, long jumps, constructors and unknown functions.

// RUN: numan --verify %s

#include "Inputs/facts.h"

#include <setjmp.h>
#include <stdarg.h>

void touch(int *), visit(void (*)(void));
static int started, visited, stage, table[4];
static jmp_buf recovery;

__attribute__((constructor)) static void start(void) { started = 1; }
static void startEarly(void) { table[3] = 9; }
__attribute__((section(".init_array"), used)) static void (*hook)(void) = startEarly;
static int once(int x) { return x; }
static int twice(int x) { return 2 * x; }
static int (*const scalings[])(int) = {once, twice};
static void mark(void) { visited = 1; }
static void unused(void) { table[stage] = 0; } // expected-unreachable

static void setThrough(int value, ...) {
  va_list list;
  va_start(list, value);
  *va_arg(list, int *) = value; // expected-safe
  va_end(list);
}

static void fail(void) {
  stage = 2;
  longjmp(recovery, 1);
}

int main(void) {
  assert(started && table[3] == 9); // expected-safe {{[assert]}}
  assert(twice(1) == 2 && twice(10) == 20); // expected-safe {{[assert]}}
  table[scalings[any() & 1](1)] = 0; // expected-safe 2
  table[scalings[any() & 1](2)] = 0; // expected-warning
  int handed = 0, kept = 0, assembled = 0;
  touch(&handed);
  visit(mark);
  __asm__("nop" : "+r"(assembled));
  assert(kept == 0); // expected-safe {{[assert]}}
  POSSIBLE(handed == 7 && visited == 1 && assembled == 7); // expected-warning
  setThrough(5, &kept);
  POSSIBLE(kept == 5); // expected-warning
  if (setjmp(recovery)) {
    POSSIBLE(stage == 2); // expected-warning
    exit(0);
  }
  fail();
  return table[stage]; // expected-unreachable
}
