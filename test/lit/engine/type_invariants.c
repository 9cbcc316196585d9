// The invariants of structs are printed, but not those that an object is seen to break.

// RUN: numan --invariants=loops %s | grep "type invariant" | FileCheck %s --implicit-check-not=invariant
// RUN: numan --invariants=loops --format json %s | FileCheck %s --check-prefix JSON

#include <stdlib.h>
int __VERIFIER_nondet_int(void);

// CHECK: type_invariants.c:[[@LINE+4]]:8: type invariant: struct row: 0 <= length < len(text)
// JSON: "typeInvariants": [
// JSON: "type": "struct row",
// JSON: "text": "0 <= length < len(text)"
struct row {
  struct row *next;
  int length;
  char *text;
};

// CHECK: type_invariants.c:[[@LINE+1]]:9: type invariant: span: 0 <= end - base <= len(base)
typedef struct {
  int *base, *end;
} span;

struct slot {
  int cells[8];
  int at;
};

static void open_span(span *s, int count) {
  s->base = calloc(count, sizeof(int));
  if (!s->base)
    exit(1);
  s->end = s->base + count;
}

static int sum_of(span *s, int depth) {
  int sum = depth > 0 ? sum_of(s, depth - 1) : 0;
  for (int *p = s->base; p < s->end; p++)
    sum ^= *p;
  return sum;
}

static int cell_of(struct slot *s, int depth) {
  return depth > 0 ? cell_of(s, depth - 1) : s->at < 8 ? s->cells[s->at] : 0;
}

int main(void) {
  struct row *rows = 0;
  for (int n; (n = __VERIFIER_nondet_int()) >= 0 && n < 80;) {
    struct row *row = malloc(sizeof *row);
    if (!row || !(row->text = malloc(n + 1)))
      exit(1);
    row->length = n;
    row->next = rows;
    rows = row;
  }
  for (struct row *row = rows; row; row = row->next)
    row->text[row->length] = 0;
  span s;
  open_span(&s, (__VERIFIER_nondet_int() & 7) + 1);
  struct slot slot = {{0}, 0};
  slot.at = __VERIFIER_nondet_int() & 63;
  return sum_of(&s, 3) + cell_of(&slot, 3);
}
