// A helper that stops the program, or fails, unless its argument holds.
// RUN: numan --verify %s
// RUN: NUMAN_BUDGET_DIVISOR=500 numan --verify --effort 0 %s
#include <stdio.h>
#include <stdlib.h>
int __VERIFIER_nondet_int(void);
#define ANY __VERIFIER_nondet_int()
static int slots[8], position;

static int require(int holds) {
  if (!holds)
    exit(0);
  return 1;
}
static void die(const char *why) {
  fputs(why, stderr);
  exit(1);
}
static void refuse(const char *why, _Bool fails) {
  if (fails)
    die(why);
}
static int expect(int holds) {
  if (!holds)
    return -1;
  return 0;
}
static void warn_unless(int holds) {
  if (!holds && ANY)
    exit(0);
}
static void require_and_move(int holds) {
  if (!holds)
    exit(0);
  position = ANY;
}
static void forgive(int holds) {
  holds |= ANY;
  if (!holds)
    exit(0);
}

int main(void) {
  unsigned k = ANY;
  int checked = require(k < 8);
  slots[k] = checked; // expected-safe
  int i = ANY, j = ANY, divisor = ANY;
  require(i >= 0 && i < 8);
  slots[i] = 0; // expected-safe
  refuse("range", j < 0 || j > 7);
  slots[j] = 0; // expected-safe
  require(divisor);
  slots[0] = 1 / divisor; // expected-safe
  k = ANY;
  if (expect(k < 8) == 0)
    slots[k] = 0; // expected-safe

  k = ANY;
  require(k <= 8);
  slots[k] = 0; // expected-warning
  k = ANY;
  warn_unless(k < 8);
  slots[k] = 0; // expected-warning
  k = ANY;
  forgive(k < 8);
  slots[k] = 0; // expected-warning
  k = ANY;
  expect(k < 8);
  slots[k] = 0; // expected-warning
  require_and_move(position >= 0 && position < 8);
  slots[position] = 0; // expected-warning
  k = ANY;
  k = require(k < 8) + (ANY & 7);
  slots[k] = 0; // expected-warning
}
