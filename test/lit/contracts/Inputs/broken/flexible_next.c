// Splits a block, and gives the second part too large a count.
#include <stdlib.h>
struct blob { size_t n; char data[]; };
struct blob *blob_new(unsigned n) { struct blob *b = malloc(sizeof *b + n); if (b) b->n = n; return b; }
char blob_get(struct blob *b, size_t i) { return i < b->n ? b->data[i] : 0; } // fails
struct blob *blob_split(struct blob *b) { if (b->n < 16) return 0; struct blob *c = (struct blob *)(b->data + 8); c->n = b->n; return c; }
