// Invariants are short formulas over the variables in scope, dead ones too.

// RUN: numan %s --invariants=loops | FileCheck %s

#include "Inputs/facts.h"

int main(void) {
  int i = 0, j = 0, dead = 7;
  unsigned char unknown = any();
  // CHECK: invariants.c:[[#@LINE+1]]:{{.*}} 0 <= i <= 40, j == 2*i, dead == 7{{$}}
  while (i < 40) {
    i++;
    j += 2;
  }
  // CHECK: invariants.c:[[#@LINE+1]]:{{.*}} i == 40, j == 80, dead == 7{{$}}
}
