// Links an array that may have no element.
#include <stdlib.h>
#include <string.h>
struct item { int key; }; struct list { struct item *first; };
void list_init(struct list *l, size_t n) { l->first = calloc(n, sizeof(struct item)); }
int list_peek(struct list *l) { return l->first ? l->first->key : 0; } // fails
