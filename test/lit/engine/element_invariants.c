// The elements of an array may all be below a count. Each FLAW is one way to break that.

// RUN: numan %s --invariants=loops | FileCheck %s
// RUN: for flaw in 1 2 3 4 5 6 7 8 9; do \
// RUN:   exits 1 numan %s --invariants=loops -DFLAW=$flaw | FileCheck %s --check-prefix BROKEN \
// RUN:     --implicit-check-not="struct sets: parent[i]" || exit 1; done

#include <stdlib.h>
#include <string.h>
unsigned __VERIFIER_nondet_uint(void);
#define ANY __VERIFIER_nondet_uint()
#ifndef FLAW
#define FLAW 0
#endif

// CHECK: type invariant: struct sets: parent[i] < count for all i < count
struct sets {
  struct sets *next;
  unsigned *parent;
  unsigned count;
};

// CHECK: type invariant: struct chain: -1 <= after[i] < count for all i < count
struct chain {
  int *after;
  int count, capacity;
};

static struct sets *new_sets(struct sets *next, unsigned count) {
  struct sets *s = malloc(sizeof *s);
  unsigned *parent = malloc(count * sizeof *parent);
  if (!s || !parent)
    exit(1);
  for (unsigned i = FLAW == 1; i < count; i++)
    parent[i] = i;
  s->next = next, s->parent = parent, s->count = count;
  return s;
}

static unsigned root(struct sets *s, unsigned x) {
  // BROKEN: element_invariants.c:[[@LINE+1]]:{{.*}} warning: 's->parent[x]'
  while (s->parent[x] != x)
    x = s->parent[x] = s->parent[s->parent[x]];
  return x;
}

static void unite(struct sets *s, unsigned a, unsigned b) {
  if (a < s->count && b < s->count) {
    const unsigned top = root(s, b);
    s->parent[a] = FLAW == 2 ? top + 1 : top;
  }
}

static void set_first(unsigned *cells, int depth) {
  if (depth > 0)
    set_first(cells, depth - 1);
  cells[0] = 99;
}

static void meddle(struct sets *s, struct sets *t) {
  if (s->count == 0)
    return;
  if (FLAW == 3)
    s->count--;
  if (FLAW == 4)
    set_first(s->parent, ANY % 4);
  if (FLAW == 5)
    ((char *)s->parent)[1] = 1;
  if (FLAW == 6 && t->count > 0)
    s->parent[0] = t->count - 1;
  // Both are in order, until one is written.
  if (FLAW == 7) {
    unsigned *both = calloc(8, sizeof *both);
    if (!both)
      exit(1);
    s->parent = both, s->count = 8;
    t->parent = both, t->count = 1;
  }
  if (FLAW == 8) {
    *t = *s;
    t->parent[0] = 0, t->count = 1;
  }
  if (s->count > 99)
    return;
  unsigned *moved = realloc(s->parent, (s->count + 1) * sizeof *moved);
  if (moved) {
    s->parent = moved;
    if (FLAW != 9)
      moved[s->count] = 0;
    s->count++;
  }
}

static void add(struct chain *c, int to) {
  if (c->count >= c->capacity) {
    if (c->capacity > 999)
      return;
    int *moved = realloc(c->after, (c->capacity + 8) * sizeof *moved);
    if (!moved)
      return;
    c->after = moved, c->capacity += 8;
  }
  c->after[c->count] = -1;
  if (to >= 0 && to < c->count)
    c->after[to] = c->count;
  c->count++;
}

static int last(struct chain *c) {
  int at = 0;
  if (c->count == 0)
    return -1;
  while (c->after[at] >= 0)
    at = c->after[at];
  return at;
}

int main(void) {
  static struct chain chains[4];
  struct sets *all = new_sets(0, ANY % 50);
  while (ANY)
    all = new_sets(all, ANY % 50);
  while (ANY) {
    for (struct sets *s = all; s; s = s->next) {
      unite(s, ANY, ANY);
      meddle(s, all);
    }
    add(&chains[ANY % 4], (int)ANY);
    last(&chains[ANY % 4]);
  }
}
