// Shrinks a struct with a flexible member and keeps its count.
#include <stdlib.h>
#include <string.h>
struct buf { size_t n; char d[]; };
struct buf *buf_new(unsigned n) { struct buf *b = calloc(1, sizeof *b + n); if (b) b->n = n; return b; }
void buf_trim(struct buf **b) { *b = realloc(*b, sizeof **b); }
int buf_get(struct buf *b, size_t i) { return i < b->n ? b->d[i] : 0; } // fails
