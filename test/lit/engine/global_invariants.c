// Globals that belong together have invariants, as the members of a struct do. Each FLAW is one way
// to break them.

// RUN: numan %s --invariants=loops | FileCheck %s
// RUN: numan %s --invariants=loops --format json | FileCheck %s --check-prefix JSON
// RUN: numan %s --invariants=loops --format html | grep -F 'len(text)'
// RUN: for flaw in 1 2 3 4 5; do \
// RUN:   exits 1 numan %s --invariants=loops -DFLAW=$flaw | FileCheck %s --check-prefix BROKEN \
// RUN:     --implicit-check-not="globals: length" || exit 1; done

#include <stdlib.h>
#include <string.h>
int __VERIFIER_nondet_int(void);
#ifndef FLAW
#define FLAW 0
#endif

// CHECK-DAG: global_invariants.c:[[@LINE+4]]:14: type invariant: globals: capacity <= len(text)
// CHECK-DAG: type invariant: globals: length <= capacity
// JSON: "type": "globals",
// JSON-NEXT: "text": "capacity <= len(text)"
static char *text;
static size_t length, capacity;

static void append(char c) {
  if (length == capacity) {
    if (capacity > 9999)
      exit(1);
    char *moved = realloc(text, 2 * capacity + 1);
    if (!moved)
      exit(1);
    text = moved;
    capacity = 2 * capacity + 1;
  }
  text[length++] = c;
}

static int last(int depth) {
  if (depth > 0)
    return last(depth - 1);
  // BROKEN: global_invariants.c:[[@LINE+1]]:{{.*}} {{warning|error}}: 'text[length - 1]'
  return text && length ? text[length - 1] : 0;
}

static void set(size_t *place, size_t value, int depth) {
  if (depth > 0)
    set(place, value, depth - 1);
  *place = value;
}

static void meddle(int depth) {
  if (depth > 0)
    meddle(depth - 1);
  const size_t kept = length, more = capacity + 1;
  length = more;
  if (FLAW == 1)
    last(depth);
  if (FLAW == 2 && depth == 2)
    return;
  length = kept;
  if (FLAW == 3)
    set(&length, more, depth);
  if (FLAW == 4)
    memcpy(&length, &more, sizeof length);
  if (FLAW == 5)
    *(char *)&length = 99;
}

int main(void) {
  while (__VERIFIER_nondet_int()) {
    append('x');
    meddle(__VERIFIER_nondet_int() & 3);
    last(__VERIFIER_nondet_int() & 3);
  }
}
