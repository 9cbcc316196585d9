// getcontext returns 0 both times.

// RUN: numan --verify %s

#include "../Inputs/facts.h"

#include <ucontext.h>

static ucontext_t saved;
static int rounds, table[2];

int main(void) {
  if (getcontext(&saved) != 0)
    return 0;
  table[rounds] = 1; // expected-warning
  rounds += 2;
  setcontext(&saved);
}
