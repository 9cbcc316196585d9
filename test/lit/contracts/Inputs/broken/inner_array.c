// Fills an array of structs by bytes, in a new struct.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
struct box { long k; struct st s[2]; };
struct box *box_new(const void *p) { struct box *b = malloc(sizeof *b); if (b) memcpy(b->s, p, sizeof b->s); return b; }
struct st *box_last(struct box *b) { return &b->s[1]; }
