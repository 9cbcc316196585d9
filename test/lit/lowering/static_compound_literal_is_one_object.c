// Both pointers are to the same unnamed array.

// RUN: numan --verify %s

static int *const original = (int[]){0};
static int *copy = original;
int main(void) {
  int table[2] = {0};
  original[0] = 9;
  return table[copy[0]]; // expected-error
}
