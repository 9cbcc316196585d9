// A thread makes a shared text longer, and strptime then stops further into it.

// RUN: numan --verify %s

#define _GNU_SOURCE
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <pthread.h>
#include <time.h>
static char text[32] = "1";
static int table[4];
static void *run(void *value) {
  strcpy(text, "2024-01-02");
  return 0;
}
int main(void) {
  pthread_t thread;
  struct tm when;
  pthread_create(&thread, 0, run, 0);
  pthread_join(thread, 0);
  char *end = strptime(text, "%F", &when); // expected-warning
  return end ? table[end - text] : 0; // expected-warning
}
