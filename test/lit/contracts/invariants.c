// What a library's own functions establish and preserve is assumed of the structs that it is
// handed. Each way of breaking that leaves a requirement or an alarm instead.

// RUN: numan %s --verify
// RUN: exits 1 numan %s --contracts > %t
// RUN: FileCheck %s < %t
// RUN: FileCheck %s --check-prefix=ONLY --implicit-check-not="type invariant" < %t
// RUN: numan %s --contracts --entry vec_push | FileCheck %s --check-prefix=ALONE

#include <stdlib.h>
#include <string.h>

// ONLY: type invariant: struct vec: capacity <= len(data)
// ONLY: type invariant: struct vec: size <= capacity
// ONLY: type invariant: struct vec: size <= len(data)
struct vec {
  int *data;
  size_t size, capacity;
};

void vec_init(struct vec *v) { *v = (struct vec){0}; }

// CHECK: contract: 'vec_push' requires 1 <= len(v){{$}}
// ALONE: contract: 'vec_push' requires 1 <= len(v){{$}}
// ALONE: note: the invariant '{{.*}}size <= capacity{{.*}}' of 'struct vec' is assumed
void vec_push(struct vec *v, int value) {
  if (v->size == v->capacity) {
    int *grown = realloc(v->data, (v->capacity + 4) * sizeof *grown);
    if (!grown)
      return;
    v->data = grown;
    v->capacity += 4;
  }
  v->data[v->size++] = value;
}

void vec_pop(struct vec *v, void *out) {
  if (v->size == 0)
    return;
  memcpy(out, &v->data[v->size - 1], sizeof(int));
  v->size--;
}

// CHECK: contract: 'vec_after_last' requires {{.*}}v->size < len(v->data)
int vec_after_last(struct vec *v) { return v->data[v->size]; }

int vec_after_callback(struct vec *v, void (*visit)(struct vec *)) {
  size_t size = v->size;
  visit(v);
  return size ? v->data[size - 1] : 0; // expected-warning
}

// ONLY: type invariant: struct window: size <= len(bytes)
struct window {
  char *bytes;
  size_t size;
};

// CHECK: contract: 'window_init' requires 1 <= len(w) && size <= len(bytes)
void window_init(struct window *w, char *bytes, size_t size) {
  w->bytes = bytes;
  w->size = size;
}
// CHECK: contract: 'window_get' requires 1 <= len(w){{$}}
char window_get(struct window *w, size_t i) { return i < w->size ? w->bytes[i] : 0; }

#define STACK(name)                                                                                \
  struct name {                                                                                    \
    int name##_slots[4];                                                                           \
    unsigned top;                                                                                  \
  };                                                                                               \
  int name##_get(struct name *s) { return s->name##_slots[s->top]; }
#define START(name)                                                                                \
  STACK(name) void name##_init(struct name *s) { s->top = 0; }

// ONLY: type invariant: struct kept: top <= 3
// CHECK: contract: 'kept_get' requires 1 <= len(s){{$}}
START(kept)
void kept_next(struct kept *s) {
  s->top++;
  if (s->top == 4)
    s->top = 0;
}

// CHECK: contract: 'filled_by_callers_get' requires {{.*}}s->top <= 3
STACK(filled_by_callers)
void filled_by_callers_next(struct filled_by_callers *s) {
  if (s->top < 3)
    s->top++;
}

// CHECK: contract: 'at_exit_get' requires {{.*}}s->top <= 3
START(at_exit)
void at_exit_next(struct at_exit *s) { s->top++; }

// CHECK: contract: 'at_callback_get' requires {{.*}}s->top <= 3
START(at_callback)
void at_callback_visit(struct at_callback *s, void (*visit)(struct at_callback *)) {
  s->top = 9;
  visit(s);
  s->top = 0;
}

// CHECK: contract: 'by_bytes_get' requires {{.*}}s->top <= 3
START(by_bytes)
void by_bytes_load(struct by_bytes *s, const void *saved) { memcpy(s, saved, sizeof *s); }

// CHECK: contract: 'by_member_get' requires {{.*}}s->top <= 3
START(by_member)
static void bump(unsigned *count) { ++*count; }
void by_member_next(struct by_member *s) { bump(&s->top); }

// CHECK: contract: 'in_array_get' requires {{.*}}s->top <= 3
START(in_array)
void in_array_spoil(struct in_array *s) { s[1].top = 9; }

// ONLY: type invariant: struct second_name: top <= 4
// CHECK: contract: 'second_name_get' requires {{.*}}s->top <= 3
START(second_name)
void second_name_both(struct second_name *a, struct second_name *b) {
  if (a->top < 3 && b->top < 3)
    a->top++, b->top++;
}

// CHECK: contract: 'half_built_get' requires {{.*}}s->top <= 3
START(half_built)
struct half_built *half_built_new(void) { return malloc(sizeof(struct half_built)); }

// CHECK: contract: 'by_void_get' requires {{.*}}s->top <= 3
START(by_void)
void by_void_spoil(void *context) {
  struct by_void *s = context;
  s->top = 9;
}

// Nor is a link whole that the library leaves unset.
struct node {
  struct node *next;
  int key;
};
struct node *node_new(void) {
  struct node *n = malloc(sizeof *n);
  if (n)
    n->key = 0;
  return n;
}
int node_second(struct node *n) { return n->next ? n->next->key : 0; } // expected-warning
