// A struct keeps its relations when it is copied, passed or returned.
// RUN: numan --verify %s
#include <stdlib.h>
#include <string.h>
unsigned __VERIFIER_nondet_uint(void);
struct span { char *data; int length; };
struct named { char name[12]; struct span text; double weight; };

static struct span make(void) {
  int n = __VERIFIER_nondet_uint() % 100 + 1;
  struct span made = {calloc(n, 1), n};
  if (!made.data)
    exit(0);
  return made;
}

static int last(struct span text) { return text.data[text.length - 1]; } // expected-safe
static int last_of_named(struct named whole) {
  return whole.text.data[whole.text.length - 1]; // expected-safe
}

static int assigned(void) {
  struct span a = make(), b;
  b = a;
  return b.data[b.length - 1] ^ last(b); // expected-safe
}

static int nested(void) {
  struct named a = {"a", make()}, b = a;
  return last_of_named(b);
}

static int on_the_heap(void) {
  struct span a = make(), *b = malloc(sizeof *b);
  if (!b)
    return 0;
  memcpy(b, &a, sizeof a);
  return b->data[b->length - 1]; // expected-safe
}

static int in_an_array(void) {
  static struct span all[4];
  struct span a = make();
  unsigned k = __VERIFIER_nondet_uint() % 4;
  all[k] = a;
  return all[k].data[all[k].length - 1]; // expected-safe
}

static int changed_afterwards(void) {
  struct span a = make(), b = a;
  b.length += __VERIFIER_nondet_uint() % 2;
  return b.data[b.length - 1]; // expected-warning
}

static int partly_copied(void) {
  struct span a = make(), b = make();
  memcpy(&b, &a, sizeof a.data);
  return b.data[b.length - 1]; // expected-warning
}

static int too_small(void) {
  struct span a = make(), *b = malloc(sizeof *b - __VERIFIER_nondet_uint() % 2);
  if (b)
    *b = a; // expected-warning
  return 0;
}

int main(void) {
  switch (__VERIFIER_nondet_uint()) {
  case 0: return assigned();
  case 1: return nested();
  case 2: return on_the_heap();
  case 3: return in_an_array();
  case 4: return changed_afterwards();
  case 5: return partly_copied();
  default: return too_small();
  }
}
