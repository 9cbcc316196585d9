// Gets a count after a pointer that it does not keep.
#include <stdlib.h>
struct w { char *bytes; size_t size; };
void w_init(struct w *w, const char *name, size_t n) { w->bytes = malloc(n + 1); w->size = w->bytes ? n : 0; }
char w_get(struct w *w, size_t i) { return i < w->size ? w->bytes[i] : 0; } // fails
