// A child writes an index into a shared mapping, and the parent uses it.

// RUN: numan --verify %s

#define _GNU_SOURCE
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
int table[4];
int main(void) {
  int *slot = mmap(0, sizeof *slot, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (slot == MAP_FAILED)
    return 1;
  *slot = 0; // expected-warning
  if (fork() == 0) {
    *slot = 4;
    _exit(0);
  }
  wait(0);
  return table[*slot]; // expected-warning
}
