// Writes a member of the struct around the one it was given.
#include <stddef.h>
struct link { long k; }; struct st { unsigned top; struct link link; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
void link_next(struct link *l) { struct st *s = (struct st *)((char *)l - offsetof(struct st, link)); s->top += 5; }
