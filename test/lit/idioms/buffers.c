// A growing vector, a partly filled table of indices, and appending with snprintf.
// RUN: numan --verify %s
// expected-no-diagnostics
#include <stdio.h>
#include <stdlib.h>
extern int __VERIFIER_nondet_int(void);

struct vector {
  int *data;
  size_t size, capacity;
};

static void push(struct vector *v, int x) {
  if (v->size == v->capacity) {
    size_t capacity = v->capacity ? 2 * v->capacity : 4;
    if (capacity > 1000000 || !(v->data = realloc(v->data, capacity * sizeof x)))
      exit(1);
    v->capacity = capacity;
  }
  v->data[v->size++] = x;
}

static void permute(int n) {
  int order[100], out[100];
  for (int i = 0; i < n; i++)
    order[i] = n - 1 - i;
  for (int i = 0; i < n; i++)
    out[order[i]] = i;
}

static void append(void) {
  char line[64];
  for (size_t used = 0; __VERIFIER_nondet_int();) {
    int length = snprintf(line + used, sizeof line - used, "%d", __VERIFIER_nondet_int());
    if (length < 0 || (size_t)length >= sizeof line - used)
      break;
    used += length;
  }
}

int main(void) {
  struct vector v = {0};
  while (__VERIFIER_nondet_int())
    push(&v, 1);
  permute(__VERIFIER_nondet_int() & 63);
  append();
  return 0;
}
