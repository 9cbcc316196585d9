// Writes a member under the type of a common prefix.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
struct head { unsigned top; };
struct head *st_head(struct st *s) { return (struct head *)s; }
void head_next(struct head *h) { h->top += 5; }
