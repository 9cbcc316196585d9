// Sets its own hook for free by way of a parameter.
#include <stdlib.h>
static void *(*get)(size_t) = malloc;
static void (*put)(void *) = free;
static void scribble(void *p) { *(int *)p = 4; }
static void set(void (*f)(void *)) { put = f; }
void debug(void) { set(scribble); }
int run(void) { int a[4] = {0}, *p = get(4); if (!p) return 0; *p = 0; put(p); return a[*p]; } // fails
