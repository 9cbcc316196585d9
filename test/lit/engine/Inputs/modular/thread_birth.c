// A thread publishes a new struct whose count was never set and leaves by pthread_exit; main indexes with the count.
#include <pthread.h>
#include <stdlib.h>
static void nop(void) {}
struct v { int a[8]; int n; } *g;
void *run(void *u) { g = malloc(sizeof *g); pthread_exit(0); }
int use(struct v *s) {
  nop();
  return s->a[s->n]; // fails
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, run, 0);
  pthread_join(t, 0);
  struct v *s = g;
  return s ? use(s) : 0;
}
