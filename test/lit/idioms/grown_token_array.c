// The caller doubles an array and retries, and the callee is told its capacity.

// RUN: numan --verify %s

#include <stdlib.h>
extern int __VERIFIER_nondet_int(void);
struct token { int start, parent; };
struct parser { unsigned next; int open; };
static int parse(struct parser *p, struct token *tokens, unsigned capacity) {
  while (__VERIFIER_nondet_int() % 16) {
    if (p->next >= capacity) return -1;
    struct token *t = &tokens[p->next++];
    t->start = 0; // expected-safe
    t->parent = p->open;
    if (p->open != -1) tokens[p->open].start++; // expected-safe 3
    if (__VERIFIER_nondet_int() % 2) p->open = p->next - 1;
  }
  return p->next;
}
int main(void) {
  struct parser p = {0, -1};
  unsigned capacity = 2;
  struct token *tokens = malloc(capacity * sizeof *tokens);
  while (tokens && parse(&p, tokens, capacity) < 0 && capacity < 100000) {
    capacity *= 2;
    tokens = realloc(tokens, capacity * sizeof *tokens);
  }
  return tokens ? tokens[p.next].start : 0; // expected-warning
}
