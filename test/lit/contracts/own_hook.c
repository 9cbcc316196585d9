// A function of the library that could serve as a hook may be what the hook runs.

// RUN: numan %s --verify

#include <stdlib.h>

static char pool[2];
static void *from_pool(size_t size) { return pool; }
static void *(*either)(size_t) = malloc;
void use_pool(void) { either = from_pool; }

char *library_sets_another(void) {
  char *p = either(4);
  if (p)
    p[3] = 0; // expected-warning
  return p;
}
