// Leaves by a function that does not return while a member is out of range.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
_Noreturn void fatal(void);
void st_skip(struct st *s) { s->top += 5; if (s->top > 3) fatal(); }
