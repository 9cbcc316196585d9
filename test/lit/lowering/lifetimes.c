// An object lives as long as its block, and an `if` or a loop is a block.

// RUN: numan --verify --checks all -std=c23 %s

static int afterLabel(void) {
  int *first = 0, round = 0;
again:
  int cell[1] = {round};
  first = first ? first : cell;
  if (round++ < 2)
    goto again;
  return *first; // expected-safe 3
}

static int inLoopTest(void) {
  int *first = 0, *p, round = 0, sum = 0;
  while (p = (int[]){round}, round++ < 3) {
    first = first ? first : p;
    sum |= *first; // expected-safe 3
  }
  return sum;
}

int main(void) {
  int *p;
  afterLabel();
  inLoopTest();
  if (!(p = (int[]){1}))
    return 0;
  return *p; // expected-error
}
