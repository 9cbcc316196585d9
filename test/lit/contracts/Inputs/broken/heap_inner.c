// Returns a member of a new struct that was filled by bytes.
#include <stdlib.h>
#include <string.h>
#include <stdio.h>
#include <setjmp.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
struct box { int k; struct st s; };
struct st *st_new(const void *p) { struct box *b = malloc(sizeof *b); if (!b) return 0; memcpy(&b->s, p, sizeof b->s); return &b->s; }
