// The definitions that win at link time decide sizes and values, whatever a file declares.

// RUN: rm -rf %t && split-file %s %t
// RUN: numan --verify %t/main.c %t/other.c

//--- main.c
int __VERIFIER_nondet_int(void);
extern int unsized[], overstated[10];
__attribute__((weak)) const int replaced = 0;
__attribute__((weak)) int overridden(void) { return 0; }

int main(void) {
  switch (__VERIFIER_nondet_int()) {
  case 0:
    return unsized[1]; // expected-safe
  case 1:
    return unsized[2]; // expected-error
  case 2:
    return overstated[5]; // expected-error
  case 3:
    return unsized[replaced]; // expected-error
  default:
    return unsized[overridden()]; // expected-error
  }
}

//--- other.c
int unsized[2], overstated[2];
const int replaced = 5;
int overridden(void) { return 7; }
