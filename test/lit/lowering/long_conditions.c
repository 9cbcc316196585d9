// No shape of condition may cost more than its length.

// RUN: numan --verify --effort 3 %s

#define FOUR(op, n, rest) (x % n##0 != 1) op((x % n##1 != 1) op((x % n##2 != 1) op((x % n##3 != 1) op(rest))))
#define MANY(op) FOUR(op, 1, FOUR(op, 2, FOUR(op, 3, FOUR(op, 4, FOUR(op, 5, FOUR(op, 6, FOUR(op, 7, FOUR(op, 8, x > 0))))))))
int main(void) {
  volatile int input = 1;
  int x = input, table[4] = {0};
  if (MANY(&))
    table[x & 3] = 1; // expected-safe
  if (MANY(|))
    table[x & 3] = 2; // expected-safe
  if (MANY(^))
    table[x & 7] = 3; // expected-warning
  return 0;
}
