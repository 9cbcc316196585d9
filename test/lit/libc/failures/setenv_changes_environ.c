// setenv makes environ point to a longer list.

// RUN: numan --verify %s

#include <stdlib.h>

extern char **environ;

int main(void) {
  int table[1] = {0};
  char *empty[] = {NULL};
  environ = empty;
  setenv("A", "b", 1);
  return table[environ[0] != NULL]; // expected-warning 2
}
