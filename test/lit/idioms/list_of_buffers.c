// Every node of a list has a buffer of its own size.

// RUN: numan --verify %s

#include <stdlib.h>
extern int __VERIFIER_nondet_int(void);
struct node { struct node *next; int count; int *items; };
static struct node *push(struct node *head, int count) {
  struct node *node = malloc(sizeof *node);
  if (!node || !(node->items = calloc(count, sizeof(int)))) exit(1);
  node->count = count;
  node->next = head;
  return node;
}
static int total(const struct node *node) {
  return node ? node->items[node->count - 1] + total(node->next) : 0; // expected-safe 3
}
int main(void) {
  struct node *head = 0;
  for (int n; (n = __VERIFIER_nondet_int()) > 0 && n < 100;) head = push(head, n);
  for (struct node *node = head; node; node = node->next)
    for (int i = 0; i < node->count; i++)
      node->items[i] = i; // expected-safe
  if (head && head->next)
    head->items[head->next->count - 1] = 1; // expected-warning
  return total(head);
}
