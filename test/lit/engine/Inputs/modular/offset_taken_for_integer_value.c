// An integer argument that holds one of many addresses is taken to equal its offset.
#include <stdint.h>
#include <stdlib.h>
static int g1, g2, g3, g4, g5, g6, g7, g8, g9, g10, g11, g12, g13, g14, g15, g16, g17, g18, g19,
    g20, g21, g22, g23, g24, g25, g26, g27, g28, g29, g30, g31, g32, g33, g34, g35, g36, g37, g38,
    g39, g40, g41, g42, g43, g44, g45, g46, g47, g48, g49, g50, g51, g52, g53, g54, g55, g56, g57,
    g58, g59, g60;
static int *const all[] = {&g1,  &g2,  &g3,  &g4,  &g5,  &g6,  &g7,  &g8,  &g9,  &g10, &g11, &g12,
                           &g13, &g14, &g15, &g16, &g17, &g18, &g19, &g20, &g21, &g22, &g23, &g24,
                           &g25, &g26, &g27, &g28, &g29, &g30, &g31, &g32, &g33, &g34, &g35, &g36,
                           &g37, &g38, &g39, &g40, &g41, &g42, &g43, &g44, &g45, &g46, &g47, &g48,
                           &g49, &g50, &g51, &g52, &g53, &g54, &g55, &g56, &g57, &g58, &g59, &g60};
static int a[4];
static void nop(void) {}
static int slot(uintptr_t key) {
  nop();
  return a[key % 61]; // fails
}
int main(void) {
  int s = 0;
  for (int k = 0; k < 9; k++)
    s += slot((uintptr_t)all[rand() % 60]);
  return s;
}
