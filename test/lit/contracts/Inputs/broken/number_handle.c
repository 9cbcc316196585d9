// Fills a struct by bytes behind the number that is its handle.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
uintptr_t st_handle(struct st *s) { return (uintptr_t)s; }
void st_load(uintptr_t h, const void *p) { memcpy((void *)h, p, sizeof(struct st)); }
