// A pointer one past the end is handed to callees that do not read it, and the assertion fails with no arguments.
#include <assert.h>

int a[2] = {1, 5};

void nop(void) {}

int peek(int *p) {
  nop();
  return p < a + 2 ? *p : 0;
}

int second(int *p) {
  nop();
  return p < a + 2 ? *p : 0;
}

int main(int argc, char **argv) {
  int *p, flag;
  if (argc < 3) {
    p = argc == 2 ? a : a + 2;
    flag = 0;
    peek(p);
  } else {
    p = a + 1;
    flag = 1;
    peek(p);
  }
  if (p > a) {
    second(p);
    assert(flag == 1); // fails
  }
}
