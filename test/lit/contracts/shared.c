// With next to no budget, the entries get their verdicts from the modular pass that they share.

// RUN: env NUMAN_BUDGET_DIVISOR=30000 numan %s --verify
// RUN: env NUMAN_BUDGET_DIVISOR=30000 exits 1 numan %s --stats 2>&1 | FileCheck %s
// CHECK: box, modular

#include <stdlib.h>

struct item {
  struct item *next;
  unsigned key;
};
static int table[4];
static struct item own = {0, 1};
unsigned exported = 1;

struct item *lend(void) { return &own; }

int walks(struct item *at) {
  int found = 0;
  for (; at; at = at->next)
    found |= table[at->key & 3];
  return found;
}

int tested_then_changed(struct item *a, struct item *b) {
  if (a->key >= 4)
    return 0;
  b->key = 9;
  return table[a->key]; // expected-warning
}

int changed_through_its_name(struct item *a) {
  if (a->key >= 4)
    return 0;
  own.key = 9;
  return table[a->key]; // expected-warning
}

int global_changed_through_pointer(unsigned *p) {
  exported = 1;
  *p = 9;
  return table[exported]; // expected-warning
}

int changed_by_the_caller(void) {
  return table[own.key]; // expected-warning
}

struct pool {
  void *(*allocate)(size_t);
};
void pool_init(struct pool *p) { p->allocate = malloc; }

int goes_on_after_a_hook(struct pool *p) {
  return p->allocate(4) ? table[own.key] : 0; // expected-warning
}

int local_linked_in(struct item *a) {
  struct item local = {0, 1};
  a->next = &local;
  a->next->key = 9;
  return table[local.key]; // expected-error
}
