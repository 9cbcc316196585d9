// Steps a member through its address, behind a global pointer.
#include <stdlib.h>
#include <string.h>
#include <stdio.h>
#include <setjmp.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
static struct st *cur;
static void bump(unsigned *p) { ++*p; }
void st_use(struct st *s) { cur = s; }
void st_next(void) { struct st *s = cur; if (s) bump(&s->top); }
