// Sets its own allocator hook through a helper.
#include <stdlib.h>
#include <string.h>
struct ctx { void *(*alloc)(size_t); };
static char pool[8];
static void *from_pool(size_t n) { return pool; }
static void use(struct ctx *c, void *(*f)(size_t)) { c->alloc = f; }
void ctx_init(struct ctx *c) { c->alloc = malloc; }
void ctx_small(struct ctx *c) { use(c, from_pool); }
void ctx_run(struct ctx *c) { char *p = c->alloc(16); if (p) p[15] = 0; } // fails
