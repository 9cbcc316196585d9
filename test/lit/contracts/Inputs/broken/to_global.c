// Leaves a new struct that it never set in a global.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
struct st *shared;
void st_share(void) { shared = malloc(sizeof *shared); }
