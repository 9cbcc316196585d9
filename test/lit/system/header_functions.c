// The checks of a system header's inline function stand at each of its calls.
// RUN: numan --verify %s -- -isystem %S/Inputs
#include <accessors.h>

int main(void) {
  int pair[2] = {0};
  second(pair);            // expected-safe
  return second(pair + 1); // expected-error
}
