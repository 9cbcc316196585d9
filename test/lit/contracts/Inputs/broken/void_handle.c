// Fills a struct by bytes behind the void pointer that is its handle.
#include <string.h>
struct st { unsigned top; int a[4]; };
void st_init(void *h) { struct st *s = h; s->top = 0; }
int st_get(void *h) { struct st *s = h; return s->a[s->top]; } // fails
void st_load(void *h, const void *saved) { memcpy(h, saved, sizeof(struct st)); }
