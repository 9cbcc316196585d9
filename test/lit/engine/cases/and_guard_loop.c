// RUN: numan --verify %s

extern int __VERIFIER_nondet_int(void);
int main(void) {
  long queue[12];
  int used = 0, more = 1;
  while (used < 12 && more) {
    queue[used] = used; // expected-safe
    used++;
    more = __VERIFIER_nondet_int();
  }
  if (used > 0)
    queue[used - 1] = 0; // expected-safe
  queue[used] = -1; // expected-warning
  return 0;
}
