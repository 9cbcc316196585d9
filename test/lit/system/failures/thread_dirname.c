// A thread cuts a shared path with dirname.

// RUN: numan --verify %s

#define _GNU_SOURCE
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <libgen.h>
#include <pthread.h>
static char path[] = "ab/c";
static void *run(void *value) {
  dirname(path); // expected-warning
  return 0;
}
int main(void) {
  pthread_t thread;
  pthread_create(&thread, 0, run, 0);
  pthread_join(thread, 0);
  assert(path[2] == '/'); // expected-warning
}
