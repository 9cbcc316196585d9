// What a caller hands over may overlap, as far as types and `restrict` allow.

// RUN: numan %s --verify
// RUN: exits 1 numan %s | FileCheck %s
// RUN: exits 1 numan %s --checks lifetime | FileCheck %s --check-prefix=FREE

#include <stdlib.h>

struct vec {
  int *data;
  int size, used;
};
int exported;
static const int table[10];
void fill_in(int *);

int alike(int *p, int *q) {
  *p = 0;
  *q = 100;
  int k = *p;
  return table[k]; // expected-warning
}

int either_value_fits(int *p, int *q) {
  *p = 0;
  *q = 9;
  int k = *p;
  return table[k]; // expected-safe
}

int restricted(int *restrict p, int *q) {
  *p = 0;
  *q = 100;
  int k = *p;
  return table[k]; // expected-safe
}

int unlike(int *p, float *q) {
  *p = 0;
  *q = 100;
  int k = *p;
  return table[k]; // expected-safe
}

int bytes(struct vec *v, char *q) {
  v->size = 0;
  *q = 100;
  int k = v->size;
  return table[k]; // expected-warning
}

int field(struct vec *v, int *q) {
  v->size = 0;
  *q = 100;
  int k = v->size;
  return table[k]; // expected-warning
}

int same_field(struct vec *v, struct vec *w) {
  v->size = 0;
  w->size = 100;
  int k = v->size;
  return table[k]; // expected-warning
}

int other_field(struct vec *v, struct vec *w) {
  v->size = 0;
  w->used = 100;
  int k = v->size;
  return table[k]; // expected-safe
}

int to_global(int *p) {
  exported = 0;
  *p = 100;
  return table[exported]; // expected-warning
}

int from_global(int *p) {
  *p = 0;
  exported = 100;
  int k = *p;
  return table[k]; // expected-warning
}

int through_call(int *p, int *q) {
  *p = 0;
  fill_in(q);
  int k = *p;
  return table[k]; // expected-warning
}

static void set_last(int *q, int depth) {
  if (depth > 0)
    set_last(q, depth - 1);
  else
    *q = 100;
}

int through_recursion(int *p, int *q) {
  *p = 0;
  set_last(q, 3);
  int k = *p;
  return table[k]; // expected-warning
}

int may_be_equal(int *p, int *q) {
  return table[p == q ? 10 : 0]; // expected-warning
}

int may_be_null(int *p) {
  long address = (long)p, zero = 0;
  return table[address == zero ? 10 : 0]; // expected-warning
}

int freed(int *p, int *q) {
  free(p);
  return *q; // FREE: :[[@LINE]]:{{.*}}warning: {{.*}}[lifetime]
}

// CHECK: the buffer 'v->data' is assumed not to overlap
void clear(struct vec *v) {
  for (int i = 0; i < v->size; i++)
    v->data[i] = 0;
}

// CHECK: the string 's' is assumed to keep its length
void copy_string(char *d, const char *s) {
  for (int i = 0; s[i]; i++)
    d[i] = s[i];
}
