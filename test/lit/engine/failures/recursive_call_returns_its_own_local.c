// The inner call returns the address of its own `local`, not that of its caller's.

// RUN: numan --verify %s --checks all

static int *walk(int n, int *outer) {
  int local = n;
  if (n <= 0)
    return &local;
  if (n & 1) {
    walk(n - 1, &local);
    return 0;
  }
  if (n > 2) {
    walk(n - 1, outer);
    return 0;
  }
  int *gone = walk(0, 0);
  local = *gone; // expected-error
  return 0;
}
int main(void) {
  volatile int input = 40;
  int n = input;
  if (n >= 30 && n <= 100)
    walk(n, 0);
  return 0;
}
