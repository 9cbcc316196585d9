// Returns a member of a new struct that it never set.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
struct box { long k; struct st s; };
struct st *st_new(void) { struct box *b = malloc(sizeof *b); return b ? &b->s : 0; }
