// A thread publishes a zeroed struct and leaves by pthread_exit; main asserts an order that zeros do not have.
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
static void nop(void) {}
struct v { int *p; int n, cap; } *g;
void *run(void *u) { g = calloc(1, sizeof *g); pthread_exit(0); }
void use(struct v *s) {
  nop();
  assert(s->n < s->cap); // fails
  if (s->p && s->n < s->cap && s->n >= 0) s->p[s->n] = s->p[s->cap - 1];
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, run, 0);
  pthread_join(t, 0);
  struct v *s = g;
  if (s) use(s);
}
