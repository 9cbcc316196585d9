// A walk over one array member can't change the pointer beside it.

// RUN: numan --verify %s

extern int __VERIFIER_nondet_int(void);
static struct { int *current; int a[16], b[16]; int *spare; } game;
int main(void) {
  game.current = game.a;
  game.spare = game.b;
  for (int i = 0; i < 16; i++) game.a[i] = 15 - i;
  while (__VERIFIER_nondet_int() % 8) {
    int *to = game.spare;
    for (int n = game.current[15]; n > 0; n--) // expected-safe
      *to++ = n;
    int *old = game.current;
    game.current = game.spare;
    game.spare = old;
  }
  return game.current[0]; // expected-safe
}
