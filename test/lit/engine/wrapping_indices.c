// An unsigned index that wraps round to a small one is that small one.

// RUN: numan --verify %s
// RUN: numan --verify %s --domain box
// RUN: numan --verify %s --domain poly

#include "Inputs/facts.h"

static void sentinel(void) {
  char bytes[8] = {0};
  size_t last = any() ? (size_t)-1 : 3;
  *(bytes + (last + 1)) = 1; // numan: ignore[bounds] a range can't hold just the two values
  POSSIBLE(bytes[0] == 1); // expected-warning
}

static void countdown(void) {
  int numbers[8] = {0}, *p = numbers;
  size_t n = between(0, 5);
  p[n--] = 1; // numan: ignore[bounds]
  POSSIBLE(numbers[0] == 1); // expected-warning
}

int main(void) {
  sentinel();
  countdown();
  POSSIBLE((uintptr_t)&main + anySize() == 0); // expected-warning
}
