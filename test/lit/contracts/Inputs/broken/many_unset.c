// Returns an array of structs of which it set only the first.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
struct st *st_many(size_t n) { struct st *s = malloc((n + 1) * sizeof *s); if (s) s->top = 0; return s; }
