// Fields, unions, bit-fields, flexible members, copies and values.

// RUN: numan --verify %s

#include "Inputs/facts.h"

struct pair {
  int first, second;
};
struct big {
  int slots[20], used;
};
struct flexible {
  int count;
  short items[];
};

static struct pair swapped(struct pair p) { return (struct pair){p.second, p.first}; }

static struct big emptied(struct big b) {
  b.used = 0;
  return b;
}

static void values(void) {
  struct pair p = swapped((struct pair){1, 2});
  assert(p.first == 2 && p.second == 1); // expected-safe {{[assert]}}
  struct big full = {{[3] = 4}, 20}, empty = emptied(full);
  assert(full.used == 20 && empty.used == 0 && empty.slots[3] == 4); // expected-safe {{[assert]}}
  if (any())
    full.slots[full.used] = 0; // expected-error
}

static void overlays(void) {
  union {
    unsigned word;
    unsigned char bytes[4];
    float real;
  } u = {.real = 1};
  assert(u.word == 0x3f800000); // expected-safe {{[assert]}}
  u.bytes[between(0, 3)] = 1;
  POSSIBLE(u.word == 0x3f800100); // expected-warning
  struct {
    int low : 3;
    unsigned high : 5;
  } bits = {3, 31};
  bits.low += 2;
  bits.high++;
  assert(bits.low == -3 && bits.high == 0); // expected-safe {{[assert]}}
}

static void flexibleMember(void) {
  int n = between(1, 1000);
  struct flexible *f = malloc(sizeof *f + n * sizeof(short));
  if (!f)
    return;
  f->count = n;
  f->items[f->count - 1] = 0; // expected-safe 2
  if (any())
    f->items[n] = 0; // expected-error
  if (any())
    f->items[-1] = 0; // expected-error
}

int main(void) {
  values();
  overlays();
  flexibleMember();
}
