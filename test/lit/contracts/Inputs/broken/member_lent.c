// Has a function without a body fill in a member.
#include <stdlib.h>
#include <string.h>
#include <stdio.h>
#include <setjmp.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
void read_u32(unsigned *);
void st_read(struct st *s) { read_u32(&s->top); }
