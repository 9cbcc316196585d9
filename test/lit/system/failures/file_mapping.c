// A write to a file changes a read-only mapping of it, after the byte was tested.

// RUN: numan --verify %s

#define _GNU_SOURCE
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
static int table[4];
int main(void) {
  int file = memfd_create("data", 0);
  if (write(file, "\0", 1) != 1)
    return 1;
  unsigned char *bytes = mmap(0, 1, PROT_READ, MAP_SHARED, file, 0);
  if (bytes == MAP_FAILED || bytes[0] >= 4) // expected-warning
    return 1;
  pwrite(file, "\4", 1, 0);
  return table[bytes[0]]; // expected-warning
}
