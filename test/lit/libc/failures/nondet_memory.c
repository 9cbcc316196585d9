// The verification function that fills a block with arbitrary bytes writes through its argument.

// RUN: numan --verify %s

#include <stddef.h>
void __VERIFIER_nondet_memory(void *block, size_t bytes);
struct request { unsigned char kind; };
static int served[4];
int main(void) {
  struct request r = {0};
  __VERIFIER_nondet_memory(&r, sizeof r);
  served[r.kind & 3]++; // expected-safe
  served[r.kind]++; // expected-warning
  return 0;
}
