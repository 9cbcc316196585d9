// A cursor and an end pointer go through mutually recursive calls.

// RUN: numan --verify %s

#include <stdlib.h>
extern int __VERIFIER_nondet_int(void);
struct reader { const char *at, *end; int depth; };
static int value(struct reader *r);
static void skip(struct reader *r) {
  while (r->at != r->end && *r->at == ' ') r->at++; // expected-safe 4
}
static int list(struct reader *r) {
  int n = 0;
  for (r->at++; skip(r), r->at != r->end && *r->at != ']'; n ^= 1) // expected-safe 5
    if (!value(r)) return 0;
  if (r->at != r->end) r->at++;
  return 1;
}
static int value(struct reader *r) {
  skip(r);
  if (r->at == r->end || ++r->depth > 1000) return 0;
  if (*r->at == '[') return list(r); // expected-safe 2
  if (*r->at == '\\' && r->at[1] == 'n') r->at++; // expected-warning
  r->at++;
  return 1;
}
int main(void) {
  int n = __VERIFIER_nondet_int();
  if (n < 1 || n > 4096) return 0;
  char *text = malloc(n);
  if (!text) return 1;
  for (int i = 0; i < n; i++) text[i] = "[] \\n1ab"[__VERIFIER_nondet_int() & 7];
  struct reader r = {text, text + n, 0};
  return value(&r);
}
