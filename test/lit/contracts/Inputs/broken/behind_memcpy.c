// Copies bytes over a struct that another struct points to.
#include <stdlib.h>
#include <string.h>
#include <stdio.h>
#include <setjmp.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
struct box { struct st *s; };
void box_load(struct box *b, const void *p) { memcpy(b->s, p, sizeof *b->s); }
