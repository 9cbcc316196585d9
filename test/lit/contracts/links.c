// The objects behind a caller's stored pointers exist to any depth, and may be any of their type.

// RUN: numan %s --verify
// RUN: exits 1 numan %s --contracts | FileCheck %s
// RUN: env NUMAN_BUDGET_DIVISOR=30000 numan %s --verify

#include <stdlib.h>
#include <string.h>

struct node {
  struct node *next, *child;
  int key;
  char *name;
};
struct list {
  struct node *head, *buckets[4];
};
struct stack {
  struct frame *top;
};
struct frame {
  int depth;
};

// CHECK: contract: 'sum' requires 1 <= len(l){{$}}
int sum(const struct list *l) {
  int total = 0;
  for (const struct node *n = l->head; n; n = n->next)
    total ^= n->key;
  return total;
}

// CHECK: contract: 'height' requires nothing
int height(const struct node *n) { return n ? height(n->child) | height(n->next) : 0; }

void unlink_key(struct list *l, int key) {
  for (struct node **at = &l->buckets[key & 3]; *at; at = &(*at)->next)
    if ((*at)->key == key) {
      *at = (*at)->next;
      return;
    }
}

int after_callback(struct node *n, void (*visit)(struct node *)) {
  visit(n);
  return n->next ? n->next->key : 0;
}

int through_void(void *context) {
  struct list *l = context;
  return l->head ? l->head->key : 0;
}

int second_element(struct node *n) {
  return n->next->next[1].key; // expected-warning
}

int name_of_unknown_length(struct node *n) {
  return n->next->name[0]; // expected-warning
}

void push(struct stack *s) { s->top++; }
int top_after_callback(struct stack *s, void (*visit)(struct stack *)) {
  visit(s);
  return s->top->depth; // expected-warning
}

int may_be_the_first(struct node *n) {
  int table[4] = {0};
  n->key = 1;
  n->next->next->key = 9;
  return table[n->key]; // expected-warning
}

int may_be_our_own(struct node *n) {
  int table[4] = {0};
  struct node own = {.key = 1};
  n->next->child = &own;
  n->child->child->key = 9;
  n->next->child = 0;
  return table[own.key]; // expected-warning
}

struct cell {
  struct cell *rest;
  long value;
};

long stores_too_little(struct cell *c, char *bytes) {
  c->rest = malloc(8);
  *bytes = 0;
  return c->rest->value; // expected-warning
}

struct wire {
  struct wire *other;
  long value;
};

long copies_bytes_in(struct wire *w, const char *bytes) {
  memcpy(w, bytes, sizeof *w);
  return w->other->value; // expected-warning
}

// CHECK: note: a pointer to a struct that the library reads from a caller's memory is assumed
// CHECK-NOT: a pointer to a struct that the library reads
