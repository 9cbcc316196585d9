// Copies bytes over a struct that comes as a void pointer.
#include <stdlib.h>
#include <string.h>
#include <stdio.h>
#include <setjmp.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
void st_load(void *p, const void *q) { struct st *s = p; memcpy(s, q, sizeof *s); }
