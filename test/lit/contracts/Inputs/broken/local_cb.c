// Lends a callback a local struct that was filled by bytes.
#include <stdlib.h>
#include <string.h>
#include <stdio.h>
#include <setjmp.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
void st_with(const void *p, void (*f)(struct st *)) { struct st s; memcpy(&s, p, sizeof s); f(&s); }
