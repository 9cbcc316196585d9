// Points a cursor at the end of an array.
#include <stdlib.h>
#include <string.h>
struct item { int key; }; struct list { struct item *cur; struct item items[4]; };
void list_seek(struct list *l, unsigned n) { if (n <= 4) l->cur = &l->items[n]; }
int list_peek(struct list *l) { return l->cur ? l->cur->key : 0; } // fails
