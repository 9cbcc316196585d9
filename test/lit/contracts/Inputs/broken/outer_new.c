// Returns a new struct whose inner one it never set, among arrays.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
struct box { long k; struct st s; };
struct box *box_new(void) { return malloc(sizeof(struct box)); }
struct box *box_next(struct box *b) { return b + 1; }
