// Each kind of check, proved, unproved and failed.

// RUN: numan --verify %s --checks all

#include "Inputs/facts.h"

static int *escaped;

static void leak(void) {
  int local = 0;
  escaped = &local;
}

static void pointers(void) {
  int *p = malloc(sizeof *p), *none = 0;
  *p = 1; // expected-warning {{[null]}}
  *p = 2; // expected-safe 3
  if (any())
    *none = 0; // expected-error {{[null]}}
  leak();
  if (any())
    *escaped = 0; // expected-error {{[lifetime]}}
  if (any())
    free(p);
  *p = 3; // expected-warning {{[lifetime]}}
}

static void freeing(void) {
  int *p = malloc(sizeof *p);
  if (!p)
    return;
  free(p); // expected-safe
  if (any())
    *p = 0; // expected-error {{[lifetime]}}
  if (any())
    free(p); // expected-error {{[lifetime]}}
}

static int arithmetic(void) {
  int small = between(1, 30), zero = 0, most = __INT_MAX__;
  switch (any()) {
  case 0:
    return 100 / small + (1 << small); // expected-safe 3
  case 1:
    return 100 % between(-1, 1); // expected-warning {{[div-zero]}}
  case 2:
    return 100 / zero; // expected-error {{[div-zero]}}
  case 3:
    return any() + small; // expected-warning {{[overflow]}}
  case 4:
    return most + small; // expected-error {{[overflow]}}
  case 5:
    return any() / between(-2, -1); // expected-warning {{[overflow]}}
  case 6:
    return 1u << 2 * small; // expected-warning {{[shift]}}
  default:
    return 1u >> (small + 31); // expected-error {{[shift]}}
  }
}

int main(void) {
  pointers();
  freeing();
  arithmetic();
}
