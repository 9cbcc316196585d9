// The loader picks the body of a function by calling a resolver.

// RUN: numan --verify %s

static char cache[8];
static void clear_plain(int n) {
  cache[n] = 0; // expected-error
}
static void (*pick_clear(void))(int) { return clear_plain; }
void clear(int n) __attribute__((ifunc("pick_clear")));
int main(void) {
  cache[7] = 1; // expected-safe
  clear(8);
  return 0;
}
