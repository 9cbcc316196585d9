// Leaves by longjmp with the count out of range.
#include <stdlib.h>
#include <string.h>
#include <stdio.h>
#include <setjmp.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
void st_next(struct st *s, jmp_buf e) { if (++s->top > 3) longjmp(e, 1); }
