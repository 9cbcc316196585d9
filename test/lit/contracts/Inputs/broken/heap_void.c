// Returns a struct that was filled by bytes as a void handle.
#include <stdlib.h>
#include <string.h>
#include <stdio.h>
#include <setjmp.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
void *st_new(const void *p) { struct st *s = malloc(sizeof *s); if (s) memcpy(s, p, sizeof *s); return s; }
