// A thread sees what its starter writes to a local after pthread_create.
#include <pthread.h>
#include <unistd.h>
static int a[4];
static void *work(void *p) {
  usleep(50000);
  a[*(int *)p] = 1; // fails
  return 0;
}
int main(void) {
  int i = 0;
  pthread_t t;
  pthread_create(&t, 0, work, &i);
  i = 9;
  sleep(1);
  return 0;
}
