// One allocation holds a header and a payload whose size the header gives.

// RUN: numan --verify %s

#include <stdlib.h>
extern int __VERIFIER_nondet_int(void);
struct packet { struct packet *next; unsigned capacity, used; unsigned char bytes[]; };
static struct packet *queue;
static void enqueue(unsigned capacity) {
  struct packet *p = malloc(sizeof *p + capacity);
  if (!p) exit(1);
  p->capacity = capacity;
  p->used = 0;
  p->next = queue;
  queue = p;
}
static void put(struct packet *p, unsigned char byte) {
  if (p->used < p->capacity) p->bytes[p->used++] = byte; // expected-safe 4
}
int main(void) {
  int sum = 0;
  while (__VERIFIER_nondet_int() % 8) enqueue(__VERIFIER_nondet_int() & 3);
  while (__VERIFIER_nondet_int() % 8)
    for (struct packet *p = queue; p; p = p->next) put(p, 1);
  for (struct packet *p = queue; p; p = p->next)
    for (unsigned i = 0; i < p->used; i++) sum += p->bytes[i]; // expected-safe 2
  return queue ? queue->bytes[queue->used] : sum; // expected-warning
}
