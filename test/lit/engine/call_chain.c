// An alarm shows the calls that lead to it, and a deep tree of calls is analysed once a level.

// RUN: numan --verify %s
// RUN: exits 1 numan %s | FileCheck %s

#include "Inputs/facts.h"

static int table[4], calls;

// CHECK: call_chain.c:[[#@LINE+1]]:{{.*}} error: 'table[i]' is out of bounds
static void set(int i) { table[i] = 0; } // expected-error
// CHECK-DAG: call_chain.c:[[#@LINE+1]]
static void setNext(int i) { set(i + 1); }

#define TWICE(name, next)                                                                          \
  static void name(int i) {                                                                        \
    next(i);                                                                                       \
    next(i);                                                                                       \
  }
#define FOUR(name, next)                                                                           \
  TWICE(name##3, next) TWICE(name##2, name##3) TWICE(name##1, name##2) TWICE(name, name##1)
#define TWENTY(name, next)                                                                         \
  FOUR(name##d, next)                                                                              \
  FOUR(name##c, name##d) FOUR(name##b, name##c) FOUR(name##a, name##b) FOUR(name, name##a)

static void leaf(int i) { table[i] = calls++ & 1; } // expected-safe
TWENTY(lower, leaf)
TWENTY(upper, lower)

int main(void) {
  upper(between(0, 3));
  setNext(2);
  // CHECK-DAG: call_chain.c:[[#@LINE+1]]
  setNext(3);
}
