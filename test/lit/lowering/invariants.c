// An invariant speaks of the variable that a name means there, and of the values that it has.

// RUN: numan --invariants %s | FileCheck %s

#include <stdlib.h>
static void require(int ok) {
  if (!ok) // CHECK: :[[@LINE]]:3: invariant: ok == 5
    abort();
}
int g = 5;
int main(void) {
  int g = 1, h = 2;
  require(5);
  {
    extern int g;
    enum { h };
    g++; // CHECK: :[[@LINE]]:5: invariant: g == 5{{$}}
  }
  return g - 1; // CHECK: :[[@LINE]]:3: invariant: g == 1, h == 2
}
