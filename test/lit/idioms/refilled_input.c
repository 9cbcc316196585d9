// A cursor and a fill level live in globals, and many callers share the reader.

// RUN: numan --verify %s

#include <stdlib.h>
#include <unistd.h>
static unsigned char input[512];
static unsigned filled, cursor;
static int refill(void) {
  int got = 1;
  for (filled = 0; filled < sizeof input && got > 0; filled += got > 0 ? got : 0)
    got = read(0, input + filled, sizeof input - filled); // expected-safe
  if (filled == 0) exit(0);
  cursor = 1;
  return input[0];
}
static int next(void) { return cursor < filled ? input[cursor++] : refill(); } // expected-safe
static int item(int depth) {
  int sum = 0;
  for (int c; (c = next()) != ')';)
    sum ^= c == '(' && depth < 50 ? item(depth + 1) : c;
  if (cursor > 0 && sum == 7) cursor--;
  return sum;
}
int main(void) {
  for (;;) item(0);
}
