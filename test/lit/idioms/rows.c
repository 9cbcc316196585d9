// Objects from one allocation site share a size only while that can be shown.
// RUN: numan --verify %s
#include <stdlib.h>
extern int __VERIFIER_nondet_int(void);

int main(void) {
  int n = __VERIFIER_nondet_int(), m = __VERIFIER_nondet_int();
  if (n < 1 || m < 1 || n > 1000 || m > 1000)
    return 0;
  int **square = malloc(n * sizeof *square), **ragged = malloc(n * sizeof *ragged);
  if (!square || !ragged)
    return 0;
  for (int i = 0; i < n; i++)
    if (!(square[i] = malloc(m * sizeof(int))))
      return 0;
  for (int i = 0; i < n; i++)
    if (!(ragged[i] = malloc((i + 1) * sizeof(int))))
      return 0;
  for (int i = 0; i < n; i++)
    for (int j = 0; j < m; j++)
      square[i][j] = 0;
  for (int i = 0; i < n; i++)
    ragged[i][n - 1] = 0; // expected-warning {{may be out of bounds}}
  return 0;
}
