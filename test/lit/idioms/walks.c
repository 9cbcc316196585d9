// The cheapest pass bounds a pointer by the rounds of its loops, and no tighter than is true.
// RUN: numan --verify --effort 0 %s
extern int __VERIFIER_nondet_int(void);
short image[100 * 200];

int main(void) {
  short *p = image;
  for (int row = 0; row < 100; row++)
    for (int column = 200; column--;)
      *p++ = 0;

  p = image;
  for (int i = 0; i < 10000; i++) {
    *p++ = 1;
    if (__VERIFIER_nondet_int())
      *p++ = 2;
  }

  p = image;
  for (int i = 0; i <= 10000; i++, p += 2)
    *p = 3; // expected-warning {{may be out of bounds}}
  return 0;
}
