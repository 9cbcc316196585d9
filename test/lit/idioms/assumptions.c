// What is taken on trust is in the report.
// RUN: numan %s | FileCheck %s
#include <fenv.h>

void run(void (*callback)(void)) {
  // CHECK-DAG: :[[@LINE+1]]:3: note: if the callee is outside the program, it is assumed to write
  callback();
  // CHECK-DAG: :[[@LINE+1]]:3: note: floats are assumed to be rounded to nearest
  fesetround(FE_UPWARD);
}
