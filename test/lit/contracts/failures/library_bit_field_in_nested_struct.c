// A library. One parameter points to a member of the other, and the write is to a bit-field.
// Broken by: struct packet p; update(&p, &p.header)

// RUN: numan --verify %s

struct header {
  unsigned kind : 16, flags : 16;
};

struct packet {
  int id;
  struct header header;
};

static int table[4];

int update(struct packet *p, struct header *h) {
  p->header.kind = 0;
  h->kind = 9;
  return table[p->header.kind]; // expected-warning
}
