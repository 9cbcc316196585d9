// getline writes to the buffer that it is given.

// RUN: numan --verify %s --checks all

#include <stdio.h>
#include <stdlib.h>

int main(void) {
  FILE *file = tmpfile();
  char *line = malloc(64);
  size_t capacity = 64;
  if (!file || !line)
    return 0;
  fputs("a line\n", file);
  rewind(file);
  free(line);
  getline(&line, &capacity, file); // expected-warning
  return 0;
}
