// The operand of typeof is evaluated if its type is variably modified, so p moves twice.

// RUN: numan --verify %s

#define ONCE(x) ({ __typeof__(x) once = (x); once; })
int main(void) {
  int n = 2;
  int rows[2][n];
  int (*p)[n] = rows;
  (*ONCE(p++))[0] = 1;
  (*p)[0] = 2; // expected-error
  return 0;
}
