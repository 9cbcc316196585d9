// Returns a new array whose second element was filled by bytes.
#include <stdlib.h>
#include <string.h>
#include <stdio.h>
#include <setjmp.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
struct st *st_many(const void *p) { struct st *s = malloc(2 * sizeof *s); if (!s) return 0; memcpy(s, p, 2 * sizeof *s); s->top = 0; return s; }
