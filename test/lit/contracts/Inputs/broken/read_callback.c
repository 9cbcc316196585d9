// Has a callback read a struct from a file.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
void st_load(struct st *s, void (*read)(void *, size_t)) { read(s, sizeof *s); }
