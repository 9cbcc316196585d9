// Writes a member through a cast and a subscript.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
void st_set(void *all, int i, unsigned n) { ((struct st *)all)[i].top = n; }
