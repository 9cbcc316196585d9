// A line that fits stays in the same buffer, so the old pointer and the new one are the same.

// RUN: numan --verify %s

#include <stdio.h>

int main(void) {
  int table[4] = {0};
  FILE *file = tmpfile();
  char *line = NULL;
  size_t capacity = 0;
  if (!file)
    return 0;
  fputs("a\nb\n", file);
  rewind(file);
  if (getline(&line, &capacity, file) <= 0)
    return 0;
  char *previous = line;
  if (getline(&line, &capacity, file) <= 0)
    return 0;
  previous[0] = 0;
  line[0] = 9;
  return table[previous[0]]; // expected-warning
}
