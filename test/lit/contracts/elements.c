// The elements of an array may all be below a count, if one member owns the array.

// RUN: numan %s --verify
// RUN: exits 1 numan %s --contracts | grep "type invariant.*for all" | FileCheck %s --implicit-check-not=struct
// RUN: exits 1 numan %s | grep "those members or elements"

#include <stdlib.h>
#include <string.h>

#define SETS(name)                                                                                 \
  struct name {                                                                                    \
    size_t *parent, *rank;                                                                         \
    size_t count, name;                                                                            \
  };                                                                                               \
  void name##_start(struct name *s, unsigned short count) {                                        \
    s->parent = malloc(count * sizeof *s->parent);                                                 \
    s->rank = calloc(count, sizeof *s->rank);                                                      \
    if (!s->parent || !s->rank)                                                                    \
      abort();                                                                                     \
    s->count = count;                                                                              \
    for (size_t i = FIRST; i < count; i++)                                                         \
      s->parent[i] = i;                                                                            \
  }
#define ABOVE(name)                                                                                \
  size_t name##_above(struct name *s, size_t x) {                                                  \
    return x < s->count ? s->parent[s->parent[x]] : 0;                                             \
  }
#define FIRST 0

// CHECK: struct ranked: parent[i] < count for all i < count
SETS(ranked)
static size_t root(struct ranked *s, size_t x) {
  while (s->parent[x] != x) // expected-safe
    x = s->parent[x];
  return x;
}
void ranked_join(struct ranked *s, size_t a, size_t b) {
  if (a >= s->count || b >= s->count)
    return;
  a = root(s, a), b = root(s, b);
  s->parent[a] = b; // expected-safe
  s->rank[b]++;     // expected-safe
}
void ranked_clear(struct ranked *s) { s->count = 0; }

// CHECK: struct chain: -1 <= next[i] < count for all i < count
struct chain {
  int *next;
  int count, capacity;
};
void chain_start(struct chain *c) { c->next = 0, c->count = c->capacity = 0; }
void chain_add(struct chain *c, int after) {
  if (c->count == c->capacity) {
    if (c->capacity > 10000)
      return;
    int *moved = realloc(c->next, (c->capacity + 8) * sizeof *moved);
    if (!moved)
      return;
    c->next = moved, c->capacity += 8;
  }
  c->next[c->count] = -1;
  if (after >= 0 && after < c->count)
    c->next[after] = c->count;
  c->count++;
}
int chain_last(struct chain *c) {
  int at = 0;
  if (c->count == 0)
    return -1;
  for (int next; (next = c->next[at]) >= 0;) // expected-safe
    at = next;
  return at;
}

SETS(high)
void high_set(struct high *s) {
  if (s->count)
    s->parent[0] = s->count;
}
ABOVE(high) // expected-warning

SETS(shrunk)
void shrunk_pop(struct shrunk *s) {
  if (s->count)
    s->count--;
}
ABOVE(shrunk) // expected-warning

SETS(aliased)
void aliased_share(struct aliased *s) { s->rank = s->parent; }
void aliased_count(struct aliased *s) {
  if (s->count)
    s->rank[0]++;
}
ABOVE(aliased) // expected-warning

SETS(bytes)
void bytes_fill(struct bytes *s) { memset(s->parent, 1, s->count); }
ABOVE(bytes) // expected-warning

SETS(listed)
struct list {
  struct list *next;
  struct listed *sets;
};
void listed_spoil(struct list *l) {
  for (; l; l = l->next)
    if (l->sets->count)
      l->sets->parent[0] = 99; // expected-warning
}
ABOVE(listed) // expected-warning

SETS(lent)
void sort(size_t *cells);
void lent_sort(struct lent *s) { sort(s->parent); }
ABOVE(lent) // expected-warning

SETS(given)
size_t *given_cells(struct given *s) { return s->parent; }
ABOVE(given) // expected-warning

#undef FIRST
#define FIRST 1
SETS(gapped)
ABOVE(gapped) // expected-warning
