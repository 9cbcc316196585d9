// Calls back while a member is out of range, with no argument.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
void st_walk(struct st *s, void (*each)(void)) { s->top = 5; each(); s->top = 0; }
