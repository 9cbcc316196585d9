// A function without a body may write through a pointer that the analysis has lost track of.

// RUN: numan --verify %s

#include "../Inputs/facts.h"

#include <setjmp.h>

struct box {
  int *inside;
  void (*hook)(void);
};
void takeBox(struct box *), takeNumber(uintptr_t);
static jmp_buf again;
static struct box box;
static int first, second, third, table[2];

static void overrun(void) { table[between(0, 2)] = 1; } // expected-warning

static void afterJump(void) {
  volatile int unused;
  uintptr_t address = 0;
  if (setjmp(again)) {
    first = 0;
    takeBox(&box);
    POSSIBLE(first == 7); // expected-warning
    second = 0;
    takeNumber(address);
    POSSIBLE(second == 7); // expected-warning
    return;
  }
  box = (struct box){&first, overrun};
  address = (uintptr_t)&second;
  longjmp(again, 1);
}

static void setOnOnePath(void) {
  uintptr_t address;
  int isSet = any();
  if (isSet)
    address = (uintptr_t)&third;
  third = 0;
  if (isSet)
    takeNumber(address);
  POSSIBLE(third == 7); // expected-warning
}

int main(void) {
  setOnOnePath();
  afterJump();
}
