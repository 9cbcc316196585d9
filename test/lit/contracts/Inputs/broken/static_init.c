// Hands out a static struct whose initialiser is out of range.
#include <stdlib.h>
#include <string.h>
#include <stdio.h>
#include <setjmp.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
static struct st full = {4};
struct st *st_full(void) { return &full; }
