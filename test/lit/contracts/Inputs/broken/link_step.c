// Steps a cursor in a helper.
#include <stdlib.h>
#include <string.h>
struct item { int key; }; struct it { struct item *cur; };
static struct item *after(struct item *p) { return p + 1; }
void it_next(struct it *l) { l->cur = after(l->cur); }
int it_peek(struct it *l) { return l->cur ? l->cur->key : 0; } // fails
