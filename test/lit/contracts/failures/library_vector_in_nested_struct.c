// A library. One parameter points to a member of the other, and the write is to a vector's lane.
// Broken by: struct outer o; update(&o, &o.inner)

// RUN: numan --verify %s

typedef int lanes __attribute__((vector_size(16)));

struct inner {
  lanes v;
};

struct outer {
  int id;
  struct inner inner;
};

static int table[4];

int update(struct outer *o, struct inner *i) {
  o->inner.v[0] = 0;
  i->v[0] = 9;
  return table[o->inner.v[0]]; // expected-warning
}
