// The pointer that a thread returns is not handed out, so the write through what pthread_join gives
// is lost.
#include <pthread.h>
static int i, a[4];
static void *work(void *p) { return &i; }
int main(void) {
  pthread_t t;
  void *r = 0;
  if (pthread_create(&t, 0, work, 0))
    return 0;
  pthread_join(t, &r);
  if (r)
    *(int *)r = 9;
  return a[i]; // fails
}
