// Writes a struct as the other member of a union that a global points to.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
union any { struct st s; unsigned words[5]; };
static union any *current;
void use(union any *a) { current = a; }
void poke(unsigned n) { current->words[0] = n; }
