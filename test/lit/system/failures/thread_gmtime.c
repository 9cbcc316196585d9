// A thread calls gmtime, which overwrites the result that main has tested.

// RUN: numan --verify %s

#define _GNU_SOURCE
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <pthread.h>
#include <time.h>
static int table[12];
static void *run(void *value) {
  time_t late = 340 * 86400;
  gmtime(&late);
  return 0;
}
int main(void) {
  pthread_t thread;
  time_t early = 0;
  struct tm *when = gmtime(&early);
  if (!when || when->tm_mon != 0)
    return 1;
  pthread_create(&thread, 0, run, 0);
  pthread_join(thread, 0);
  return table[when->tm_mon + 1]; // expected-warning
}
