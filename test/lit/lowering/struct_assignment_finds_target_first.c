// For a struct, Clang finds the place on the left before it calls the function on the right.

// RUN: numan --verify %s

struct item { int key, value; };
static struct item slots[4];
static int top = 4;
static struct item take(void) {
  top--;
  return (struct item){1, 2};
}
int main(void) {
  slots[top] = take(); // expected-error
  return 0;
}
