// A guard on a bit-field or on an array element holds until that may be written.
// RUN: numan --verify %s
// RUN: NUMAN_BUDGET_DIVISOR=500 numan --verify --effort 0 %s
#include <stdlib.h>
int __VERIFIER_nondet_int(void);
#define ANY __VERIFIER_nondet_int()
struct header { unsigned kind : 4, size : 8; int step : 5; };
static struct header headers[4];
static int slots[10], map[4];

static void guarded(struct header *header, unsigned k) {
  if (header->kind < 10) {
    slots[header->kind] = 1; // expected-safe
    slots[header->kind] = 2; // expected-safe
  }
  if (headers[k].size < 10)
    slots[headers[k].size] = 1; // expected-safe
  if (header->step >= 0 && header->step < 10)
    slots[header->step] = 1; // expected-safe
  if (header->size)
    slots[0] = 100 / header->size; // expected-safe
  if (map[k] >= 0 && map[k] < 10)
    slots[map[k]] = 1; // expected-safe
}

static void near_misses(struct header *header, struct header *other, unsigned k) {
  if (header->kind < 10)
    slots[header->size] = 1; // expected-warning
  if (header->step < 10)
    slots[header->step] = 1; // expected-warning
  if (header->kind < 10) {
    other->kind = ANY;
    slots[header->kind] = 1; // expected-warning
  }
  if (headers[k].size < 10) {
    k = ANY & 3;
    slots[headers[k].size] = 1; // expected-warning
  }
  if (map[k] >= 0 && map[k] < 10) {
    map[ANY & 3] = ANY;
    slots[map[k]] = 1; // expected-warning
  }
}

int main(void) {
  for (int k = 0; k < 4; k++) {
    headers[k] = (struct header){ANY, ANY, ANY};
    map[k] = ANY;
  }
  guarded(&headers[ANY & 3], ANY & 3);
  near_misses(&headers[ANY & 3], &headers[ANY & 3], ANY & 3);
}
