// A thread cuts a shared line with a strtok that main began.

// RUN: numan --verify %s

#define _GNU_SOURCE
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <pthread.h>
static char line[] = "a b c";
static void *run(void *value) {
  strtok(0, " "); // expected-warning
  return 0;
}
int main(void) {
  pthread_t thread;
  strtok(line, " "); // expected-warning
  line[3] = ' ';
  pthread_create(&thread, 0, run, 0);
  pthread_join(thread, 0);
  assert(line[3] == ' '); // expected-warning
}
