// A thread writes a string that sscanf allocated.

// RUN: numan --verify %s

#define _GNU_SOURCE
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <pthread.h>
#include <stdio.h>
static void *run(void *value) {
  *(char *)value = 'b';
  return 0;
}
int main(void) {
  pthread_t thread;
  char *word;
  if (sscanf("a", "%ms", &word) != 1)
    return 1;
  word[0] = 'a';
  pthread_create(&thread, 0, run, word);
  pthread_join(thread, 0);
  assert(word[0] == 'a'); // expected-warning
}
