// Returns a changed copy of a struct by value.
#include <stdlib.h>
#include <string.h>
struct vec { int *data; size_t n; };
int vec_init(struct vec *v, size_t n) { v->data = calloc(n, sizeof(int)); v->n = v->data ? n : 0; return 0; }
struct vec vec_slice(struct vec v, size_t k) { v.data += k; return v; }
int vec_get(struct vec *v, size_t i) { return i < v->n ? v->data[i] : 0; } // fails
