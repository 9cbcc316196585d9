// A failed look-up sets h_errno, whose address the program holds.

// RUN: numan --verify %s

#define _GNU_SOURCE
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <netdb.h>
int main(void) {
  int *error = &h_errno;
  *error = 0; // expected-safe
  gethostbyaddr("", 1, 0);
  assert(*error == 0); // expected-warning
}
