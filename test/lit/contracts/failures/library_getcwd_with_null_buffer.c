// A library. A null buffer and a size of 0 meet "size <= len(buffer)", and getcwd then allocates.
// Broken by: last_byte(NULL, 0)

// RUN: numan --verify %s

#include <unistd.h>

int last_byte(char *buffer, size_t size) {
  char *path = getcwd(buffer, size);
  if (!path)
    return 0;
  return path[size - 1]; // expected-warning
}
