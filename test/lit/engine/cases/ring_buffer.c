// RUN: numan --verify %s

extern int __VERIFIER_nondet_int(void);
struct ring { unsigned char data[48]; unsigned head, count; };
static int push(struct ring *r, unsigned char byte) {
  if (r->count == sizeof r->data)
    return 0;
  unsigned at = r->head + r->count;
  if (at >= sizeof r->data)
    at -= sizeof r->data;
  r->data[at] = byte; // expected-safe
  r->count++;
  return 1;
}
static int pop(struct ring *r) {
  if (!r->count)
    return -1;
  int byte = r->data[r->head]; // expected-safe
  r->head = (r->head + 1) % sizeof r->data;
  r->count--;
  return byte;
}
int main(void) {
  static struct ring ring;
  for (int turn = __VERIFIER_nondet_int() * 40; turn > 0; turn--)
    __VERIFIER_nondet_int() ? push(&ring, 7) : pop(&ring);
  return ring.data[ring.count]; // expected-warning
}
