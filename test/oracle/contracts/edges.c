// Calls one function of natural.c with buffers of exact sizes.
// Arguments: FUNCTION m n len(a) len(b). A string has n characters, and a vector n elements.
#include "../../lit/contracts/natural.c"

#include <sanitizer/asan_interface.h>
#include <stdlib.h>
#include <string.h>

static void *exactly(size_t bytes) {
  char *block = calloc(bytes + 1, 1);
  ASAN_POISON_MEMORY_REGION(block + bytes, 1);
  return block;
}

int main(int argc, char **argv) {
  if (argc != 6)
    return 2;
  const int m = atoi(argv[2]), n = atoi(argv[3]), first = atoi(argv[4]), second = atoi(argv[5]);
  int *a = exactly(first * sizeof(int)), *b = exactly(second * sizeof(int));
  char *d = exactly(first), *s = exactly(second);
  memset(s, 'x', n < second ? n : second);
  struct vec v = {a, n};

#define CALL(function, ...)                                                                        \
  if (strcmp(argv[1], #function) == 0)                                                             \
    return function(__VA_ARGS__), 0;
  CALL(fill, a, n)
  CALL(copy, a, b, n)
  CALL(reverse, a, n)
  CALL(shift, a, n)
  CALL(stride, a, n)
  CALL(walk, a, n)
  CALL(walk_to_end, a, n)
  CALL(search, a, n, 1)
  CALL(copy_string, d, s)
  CALL(clear, &v)
  CALL(matrix, a, m, n)
  CALL(both, a, m, b, n)
  return 2;
}
