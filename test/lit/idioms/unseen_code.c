// What unseen code may write includes the pointers in a va_list, and a thread need not return.
// RUN: numan --verify %s
#include <assert.h>
#include <pthread.h>
#include <stdarg.h>
extern void take(va_list);
static int flag;

static void pass(int count, ...) {
  va_list list;
  va_start(list, count);
  take(list);
  va_end(list);
}

static void *worker(void *unused) {
  flag = 1;
  pthread_exit(unused);
}

int main(void) {
  int x = 0;
  pass(1, &x);
  assert(x == 0); // expected-warning {{may fail}}
  pthread_t thread;
  pthread_create(&thread, 0, worker, 0);
  pthread_join(thread, 0);
  assert(flag == 0); // expected-warning {{may fail}}
  return 0;
}
