// The allocator is a member, and the state refers back to its stream.

// RUN: numan --verify %s

#include <stdlib.h>
extern int __VERIFIER_nondet_int(void);
struct stream;
struct state { struct stream *owner; unsigned size, mask, at; unsigned char *window; unsigned short *chain; };
struct stream { void *(*allocate)(void *, unsigned, unsigned); void *context; struct state *state; };
static void *plain(void *context, unsigned n, unsigned size) { return calloc(n, size); }
static struct stream *open_stream(int bits) {
  struct stream *z = calloc(1, sizeof *z);
  if (!z || bits < 3 || bits > 15) exit(1);
  z->allocate = plain;
  struct state *s = z->state = z->allocate(z->context, 1, sizeof *s);
  if (!s) exit(1);
  s->owner = z;
  s->size = 1u << bits;
  s->mask = s->size - 1;
  s->window = z->allocate(z->context, s->size, 2);
  s->chain = z->allocate(z->context, s->size, sizeof(short));
  if (!s->window || !s->chain) exit(1);
  return z;
}
static void feed(struct stream *z, unsigned byte) {
  struct state *s = z->state; // expected-safe
  if (s->at >= 2 * s->size) s->at = s->size; // expected-safe 4
  s->chain[s->at & s->mask] = byte; // expected-safe 3
  s->window[s->at++] = byte; // expected-safe 2
}
int main(void) {
  struct stream *streams[4];
  for (int i = 0; i < 4; i++) streams[i] = open_stream(3 + (__VERIFIER_nondet_int() & 7));
  while (__VERIFIER_nondet_int() % 64) feed(streams[__VERIFIER_nondet_int() & 3], 7);
  struct state *s = streams[1]->state;
  return s->chain[s->size]; // expected-warning
}
