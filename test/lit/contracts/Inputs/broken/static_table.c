// Hands out an element of a static table.
#include <stdlib.h>
#include <string.h>
#include <stdio.h>
#include <setjmp.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
static struct st tab[2] = {{0},{4}};
struct st *st_pick(int i) { return &tab[i&1]; }
