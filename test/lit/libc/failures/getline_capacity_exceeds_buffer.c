// getline trusts the capacity that it is given.

// RUN: numan --verify %s

#include <stdio.h>
#include <stdlib.h>

int main(void) {
  FILE *file = tmpfile();
  char *line = malloc(4);
  size_t capacity = 100;
  if (!file || !line)
    return 0;
  fputs("a line of more than four bytes\n", file);
  rewind(file);
  getline(&line, &capacity, file); // expected-warning
  return 0;
}
