// Hands a callback a new struct that it never set.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
void st_new(void (*take)(struct st *)) { struct st *s = malloc(sizeof *s); if (s) take(s); }
