// Exports the function that stores a buffer only under an alias.
#include <stddef.h>
struct w { char *bytes; size_t size; };
static void impl(struct w *w, char *bytes, size_t size) { w->bytes = bytes; w->size = size; }
char w_get(struct w *w, size_t i) { return i < w->size ? w->bytes[i] : 0; } // fails
void w_init(struct w *, char *, size_t) __attribute__((alias("impl")));
