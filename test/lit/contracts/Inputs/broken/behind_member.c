// Steps a member through its address, in a struct that another points to.
#include <stdlib.h>
#include <string.h>
#include <stdio.h>
#include <setjmp.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
struct box { struct st *s; };
static void bump(unsigned *p) { ++*p; }
void box_next(struct box *b) { bump(&b->s->top); }
