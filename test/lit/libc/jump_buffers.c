// setjmp fills its buffer, and an exported global may have changed when it returns again.
// RUN: numan --verify %s
// RUN: NUMAN_BUDGET_DIVISOR=500 numan --verify --effort 0 %s
#include <setjmp.h>
#include <stdlib.h>
int __VERIFIER_nondet_int(void);
int *find(const char *name);
static int slots[4];
int position;

static int filled(void) {
  static struct { union { jmp_buf buffer; long words[8]; }; int after; } saved;
  if (setjmp(saved.buffer))
    return 0;
  return slots[saved.words[6]]; // expected-warning
}

static void too_small(void) {
  jmp_buf *buffer = malloc(__VERIFIER_nondet_int() ? sizeof *buffer : 8);
  if (buffer)
    setjmp(*buffer); // expected-warning
}

static int changed_outside(void) {
  static jmp_buf back;
  if (setjmp(back))
    return slots[position]; // expected-warning
  *find("position") = 9;    // expected-warning
  longjmp(back, 1);
}

int main(void) {
  filled();
  too_small();
  return changed_outside();
}
