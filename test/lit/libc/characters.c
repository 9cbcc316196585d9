// The classes of <ctype.h>, as glibc's macros and as functions.
// RUN: %verify
#include "cases.h"
#include <ctype.h>

int main(void) {
  char cells[26], line[40];
  int c = getchar();
  if (isdigit(c))
    cells[c - '0' + 16] = 0;
  if (islower(c))
    cells[c - 'a'] = cells[toupper(c) - 'A'] = 0;
  if (isalpha(c))
    cells[c - 'A'] = 0; // expected-warning
  if (!fgets(line, sizeof line, stdin))
    return 0;
  const char *rest = line;
  while (isspace((unsigned char)*rest))
    ++rest;
  while ((isalnum)(*rest))
    ++rest;
  puts(rest);
  return isalpha(any()); // expected-warning
}
