// A tag says which member of a union is live.

// RUN: numan --verify %s

#include <stdlib.h>
extern int __VERIFIER_nondet_int(void);
enum kind { NUMBER, SUM };
struct expr { enum kind kind; union { long value; struct { struct expr *left, *right; }; }; };
static struct expr *parse(int depth) {
  struct expr *e = malloc(sizeof *e);
  if (!e) exit(1);
  if (depth > 6 || __VERIFIER_nondet_int() % 2) {
    e->kind = NUMBER;
    e->value = __VERIFIER_nondet_int();
  } else {
    e->kind = SUM;
    e->left = parse(depth + 1);
    e->right = parse(depth + 1);
  }
  return e;
}
static const char *const names[] = {"number", "sum"};
static long eval(const struct expr *e) {
  if (names[e->kind][0] == 0) return 0; // expected-safe 2
  return e->kind == NUMBER ? e->value : eval(e->left) ^ eval(e->right); // expected-safe 4
}
int main(void) { return eval(parse(0)) & 1; }
