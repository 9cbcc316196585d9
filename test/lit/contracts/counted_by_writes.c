// What `counted_by` promises on entry is checked where the count or the pointer is written.

// RUN: numan --verify %s

#include <stdlib.h>
struct list {
  int count;
  int items[] __attribute__((counted_by(count)));
};

struct list *make(void) {
  struct list *list = malloc(sizeof *list + 4 * sizeof(int));
  if (list)
    list->count = 4; // expected-safe
  return list;
}

struct list *makeShort(void) {
  struct list *list = malloc(sizeof *list + 3 * sizeof(int));
  if (list)
    list->count = 4; // expected-error
  return list;
}
