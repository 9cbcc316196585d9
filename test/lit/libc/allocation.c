// Sizes, contents and lifetimes of heap objects.
// RUN: %verify
// RUN: %real-runs
#include "cases.h"

GOOD(aligned) {
  void *block = NULL;
  int error = posix_memalign(&block, 64, 80);
  if (!block || error)
    return;
  ((char *)block)[79] = 0;
  char *other = aligned_alloc(16, 32);
  if (other)
    other[31] = 0;
  free(other);
  free(block);
}

BAD(alignedTooShort) {
  void *block;
  if (posix_memalign(&block, 64, 80) == 0)
    ((char *)block)[80] = 0; // expected-error
}

GOOD(zeroed) {
  int count = between(1, 100), *cells = calloc(count, sizeof *cells);
  if (cells)
    assert(cells[count - 1] == 0);
  free(cells);
  assert(!calloc((size_t)-1, 2));
}

GOOD(grown) {
  int *cells = malloc(2 * sizeof *cells);
  if (!cells)
    return;
  cells[1] = 7;
  int *larger = realloc(cells, 8 * sizeof *cells);
  if (!larger) {
    free(cells);
    return;
  }
  larger[larger[1]] = 1;
  free(larger);
}

BAD(grownPartIsNotZero) {
  char *text = calloc(4, 1);
  if (text && (text = realloc(text, 8)))
    assert(text[5] == 0); // expected-warning
}

BAD(shrunk) {
  char *text = malloc(8);
  if (text && (text = reallocarray(text, 2, 2)))
    text[4] = 0; // expected-error
}

BAD(usedAfterRealloc) {
  char *text = malloc(8);
  if (text && realloc(text, 800))
    text[0] = 0; // expected-error
}

GOOD(vector) {
  int *cells = NULL, count = 0, capacity = 0;
  for (int rounds = between(0, 50); rounds > 0; --rounds) {
    if (count == capacity) {
      capacity += 4;
      if (!(cells = realloc(cells, capacity * sizeof *cells)))
        return;
    }
    if (cells)
      cells[count++] = 1;
  }
}

BAD(freedTwice) {
  char *text = malloc(8);
  if (!text)
    return;
  free(text);
  free(text); // expected-error
}

BAD(freedStack) {
  char text[8], *alias = text;
  free(alias); // expected-error
}

BAD(freedMiddle) {
  char *text = malloc(8);
  if (text)
    free(text + 1); // expected-error
}

GOOD(duplicated) {
  LINE(line, 50);
  char *copy = strdup(line), *start = strndup(line, 3), small[4];
  if (!copy || !start)
    return;
  copy[strlen(line)] = 0;
  strcpy(small, start);
}

BAD(duplicateIsExact) {
  char *copy = strdup("abc");
  if (copy)
    copy[4] = 0; // expected-error
}

GOOD(lines) {
  char *line = NULL;
  size_t capacity = 0;
  ssize_t length = getline(&line, &capacity, stdin);
  if (length > 0 && line[length - 1] == '\n')
    line[length - 1] = 0;
  if (length > 0)
    puts(line);
}
