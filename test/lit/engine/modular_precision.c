// What the modular pass proves with ranges alone. A large divisor makes this a large program.

// RUN: env NUMAN_BUDGET_DIVISOR=100000 numan --verify --effort 0 %s

#include <stdlib.h>
#include <string.h>
int __VERIFIER_nondet_int(void);

// A call keeps these functions from being inlined.
static void work(int depth) {
  if (depth > 0)
    work(depth - 1);
}

// A tag, or the function that is called, tells what kind of object a pointer has.
struct shape {
  int kind;
  int (*area)(struct shape *);
};
struct square {
  struct shape base;
  int side;
};
static int area_of_point(struct shape *s) { return 0; }
static int area_of_square(struct shape *s) {
  work(1);
  return ((struct square *)s)->side; // expected-safe
}
static struct shape point = {1, area_of_point};
static struct square square = {{2, area_of_square}, 3};

static int measure(struct shape *s) {
  work(1);
  if (s->kind == 2)
    return ((struct square *)s)->side; // expected-safe
  return 0;
}
static int mismeasure(struct shape *s) {
  work(1);
  return s->kind >= 1 ? ((struct square *)s)->side : 0; // expected-warning
}

// The result says whether the field was brought into range.
struct cursor {
  unsigned at;
};
static int cells[8];
static int seek(struct cursor *c, unsigned to) {
  work(1);
  c->at = to;
  if (c->at >= 8)
    return -1;
  return 0;
}

// An allocation that fails leaves no object to blur the one that is filled.
struct node {
  int *cell;
};
static struct node *new_node(void) {
  work(1);
  struct node *node = malloc(sizeof *node);
  if (!node)
    return 0;
  node->cell = cells;
  return node;
}

// A string that the caller has made, or that has passed a check, ends inside its buffer.
static size_t length_of(const char *text) {
  work(1);
  return strlen(text); // expected-safe
}
static char name[16];
static size_t twice(int at) {
  work(1);
  name[at & 15] = 'x';
  size_t sum = strlen(name); // expected-warning
  sum += strlen(name);       // expected-safe
  name[at >> 4 & 15] = 'y';
  return sum + strlen(name); // expected-warning
}

int main(void) {
  struct shape *s = __VERIFIER_nondet_int() ? &point : &square.base;
  int sum = measure(s) + s->area(s) + mismeasure(s);
  struct cursor c = {0};
  if (seek(&c, __VERIFIER_nondet_int()) == 0)
    sum += cells[c.at]; // expected-safe
  else if (__VERIFIER_nondet_int())
    sum += cells[c.at & 15]; // expected-warning
  struct node *node = new_node();
  if (node)
    sum += *node->cell; // expected-safe 2
  char buffer[32];
  strcpy(buffer, "short");
  return sum + length_of(buffer) + twice(__VERIFIER_nondet_int());
}
