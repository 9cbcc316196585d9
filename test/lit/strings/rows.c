// A write to a member array of any row stays in that member, and may leave its last byte zero.

// RUN: numan %s --verify
// RUN: env NUMAN_BUDGET_DIVISOR=100000 numan %s --effort 0 --verify

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
unsigned __VERIFIER_nondet_uint(void);
#define ANY(limit) (__VERIFIER_nondet_uint() % (limit))

struct row {
  char name[12];
  int marks[3];
  int *cell;
};
static int cell;
static struct row kept[8], spoilt[8];
static char line[32];

static void start(struct row *rows) {
  for (int i = 0; i < 8; i++)
    rows[i].cell = &cell;
}

int main(void) {
  start(kept);
  if (!fgets(line, sizeof line, stdin))
    return 0;
  snprintf(kept[ANY(8)].name, 12, "%.20s", line);
  strncpy(kept[ANY(8)].name, line, 11);
  memcpy(kept[ANY(8)].name, line, ANY(12));
  kept[ANY(8)].name[ANY(11)] = 'x';
  kept[ANY(8)].marks[ANY(3)] = -1;
  cell = strlen(kept[ANY(8)].name); // expected-safe
  int *found = kept[ANY(8)].cell;
  if (found)
    *found = 1; // expected-safe

  struct row *heap = calloc(ANY(100) + 8, sizeof *heap);
  if (!heap)
    return 0;
  strncpy(heap[ANY(8)].name, line, 11);
  cell = strlen(heap[ANY(8)].name); // expected-safe

  memcpy(spoilt[ANY(8)].name, line, ANY(13));
  cell = strlen(spoilt[ANY(8)].name); // expected-warning
  spoilt[ANY(8)].marks[ANY(3)] = 40;
  return line[spoilt[ANY(8)].marks[2]]; // expected-warning
}
