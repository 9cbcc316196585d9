// A thread writes a global through a wrapper of vsscanf.

// RUN: numan --verify %s

#define _GNU_SOURCE
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
static int level, table[4];
static void parse(const char *text, ...) {
  va_list list;
  va_start(list, text);
  vsscanf(text, "%d", list);
  va_end(list);
}
static void *run(void *value) {
  parse("4", &level);
  return 0;
}
int main(void) {
  pthread_t thread;
  pthread_create(&thread, 0, run, 0);
  pthread_join(thread, 0);
  return table[level]; // expected-warning
}
