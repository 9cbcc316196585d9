// Sets its own allocator hook from a table.
#include <stdlib.h>
static void *(*get)(size_t) = malloc;
static void *half(size_t n) { return malloc(n / 2); }
static void *(*const table[])(size_t) = {malloc, half};
void pick(int i) { get = table[i & 1]; }
void run(void) { char *p = get(16); if (p) p[15] = 0; } // fails
