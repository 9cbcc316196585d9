// RUN: numan --verify %s
static int squares[8];

int main(void) {
  int i = 0;
  for (; i < 8; i++)
    squares[i] = i * i; // expected-safe
  return squares[i];    // expected-error {{is out of bounds}}
}
