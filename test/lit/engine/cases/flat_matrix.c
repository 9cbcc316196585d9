// RUN: numan --verify %s

extern int __VERIFIER_nondet_int(void);
#include <stdlib.h>
/* Row-major indexing with run-time sizes, by hand and through a variable-length array. */
static void clear(int rows, int columns, double m[rows][columns]) {
  for (int r = 0; r < rows; r++)
    for (int c = 0; c < columns; c++)
      m[r][c] = 0; // expected-safe
}
int main(void) {
  int rows = __VERIFIER_nondet_int(), columns = __VERIFIER_nondet_int();
  if (rows < 1 || rows > 1000 || columns < 1 || columns > 1000)
    return 0;
  double *m = malloc(sizeof(double) * rows * columns);
  if (!m)
    return 0;
  clear(rows, columns, (double(*)[columns])m);
  for (int r = 0; r < rows; r++)
    for (int c = 0; c < columns; c++)
      m[r * columns + c] = 1; // expected-safe
  for (int r = 0; r < rows; r++)
    m[r * columns + columns] = 2; // expected-warning
  return 0;
}
