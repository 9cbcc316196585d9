// A compound literal lives as long as its block, also when a goto leads back before it.

// RUN: numan --verify %s --checks all

int main(void) {
  int *first = 0, round = 0, table[2] = {0};
again:;
  int *p = (int[]){round};
  if (!first)
    first = p;
  if (round++ < 2)
    goto again;
  int at = *first; // expected-safe 3
  return table[at]; // expected-error
}
