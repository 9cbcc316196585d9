// A slot that may hold a foreign pointer or a known address is read as the known one or garbage.
#include <stdlib.h>
void fill(int **table, int *with);
static int i, other, a[4];
static void nop(void) {}
static void init(int **table) {
  nop();
  for (int k = 0; k < 1; k++)
    fill(table, &i);
}
int main(void) {
  int *table[4] = {0};
  init(table);
  i = 0;
  int x = 0;
  table[1 + rand() % 3] = &x;
  if (x != 0)
    return 0;
  if (i < 0 || i > 3)
    return 0;
  *table[rand() % 2 ? 1 : 0] = 9;
  return a[i]; // fails
}
