// An access that repeats an earlier one is safe, even through a pointer to an unknown object.

// RUN: numan %s --verify

struct node {
  int first, middle, last;
  struct node *next;
};
struct node *any_node(void);
int any(void);

void between(void) {
  struct node *node = any_node();
  node->first = 0;  // expected-warning
  node->last = 0;   // expected-warning
  node->middle = 0; // expected-safe
  node->next = 0;   // expected-warning
}

void moved(void) {
  struct node *node = any_node();
  node->first = 0; // expected-warning
  node++;
  node->first = 0; // expected-warning
}

void on_one_path(void) {
  struct node *node = any_node();
  if (any())
    node->first = 0; // expected-warning
  node->first = 1;   // expected-warning
}

void in_a_loop(void) {
  struct node *node = any_node();
  node->first = 0; // expected-warning
  for (; any(); node = any_node())
    node->first = 1; // expected-warning
}

struct node *head;
int through_memory(void) {
  int sum = head->first;    // expected-warning
  sum += head->first;       // expected-safe
  any_node()->next = 0;     // expected-warning
  return sum + head->first; // expected-warning
}
