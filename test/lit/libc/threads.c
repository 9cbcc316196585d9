// A thread is checked on its argument, and what it writes can be seen at any read.
// RUN: %verify
#include "cases.h"
#include <pthread.h>

static void *work(void *cells) {
  ((int *)cells)[1] = 5;
  if (any())
    ((int *)cells)[2] = 5; // expected-error
  return NULL;
}

int main(void) {
  pthread_t thread;
  int cells[2] = {0};
  pthread_create(&thread, NULL, work, cells);
  pthread_join(thread, NULL);
  assert(cells[1] == 0); // expected-warning
}
