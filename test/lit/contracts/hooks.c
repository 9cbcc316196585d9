// A hook that the library sets to malloc behaves like it. No other pointer to a function does.

// RUN: numan %s --verify
// RUN: exits 1 numan %s | FileCheck %s

#include <stdlib.h>

struct hooks {
  void *(*allocate)(size_t);
  void (*release)(void *);
  void *(*lookup)(size_t);
};
static struct hooks chosen = {malloc, free};

void set_hooks(const struct hooks *h) { chosen = *h; }

char *fits(void) {
  char *p = chosen.allocate(4);
  if (p)
    p[3] = 0;
  return p;
}

char *overruns(struct hooks *h) {
  char *p = h->allocate(4);
  if (p)
    p[4] = 0; // expected-error
  return p;
}

char *not_a_hook(struct hooks *h) {
  char *p = h->lookup(4);
  if (p)
    p[3] = 0; // expected-warning
  return p;
}

int may_have_been_replaced(void) {
  int table[1] = {0};
  return table[chosen.allocate && chosen.allocate != malloc]; // expected-warning
}

// CHECK: note: the hook 'allocate' is assumed to be replaced only by a function that behaves like
