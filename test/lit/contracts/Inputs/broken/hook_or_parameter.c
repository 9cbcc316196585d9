// Calls either its hook or a function that is none.
#include <stdlib.h>
static void *(*get)(size_t) = malloc;
void set(void *(*f)(size_t)) { get = f; }
void run(void *(*find)(size_t)) { void *(*f)(size_t) = find ? find : get; char *p = f(16); if (p) p[15] = 0; } // fails
