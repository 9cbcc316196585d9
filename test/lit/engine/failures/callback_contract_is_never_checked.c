// The thread's function says that its argument is not null, and is handed a null one.

// RUN: numan --verify %s --checks all

#include <pthread.h>
__attribute__((nonnull)) static void *work(void *argument) {
  *(int *)argument = 1; // expected-error
  return 0;
}
int main(void) {
  pthread_t thread;
  if (pthread_create(&thread, 0, work, 0) == 0)
    pthread_join(thread, 0);
  return 0;
}
