// Whatever is taken on trust is in the report.

// RUN: numan %s | FileCheck %s

#include "Inputs/facts.h"

int readSensor(int *);
void onTick(void (*)(void));
static int ticks;

static void tick(void) { ticks = 1; }

int main(void) {
  // CHECK-DAG: 'readSensor' has no body: assumed to
  int status, level = readSensor(&status);
  // CHECK-DAG: 'onTick' is handed a function
  onTick(tick);
  // CHECK-DAG: inline assembly is not analysed
  __asm__("nop");
  // CHECK-DAG: the size of 'row' is assumed not to be negative
  char row[status];
  // CHECK-DAG: switched off {{.*}}1 overflow
  return level + 1;
}
