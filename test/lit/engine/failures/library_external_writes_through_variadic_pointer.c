// A library. The function without a body writes what its va_list reaches: a pointer of the caller's.
// Broken by: int x; parse(&x, &x), where store_all writes 9 through the next argument

// RUN: numan --verify %s

#include <stdarg.h>

void store_all(va_list list);

static int table[4];

int parse(int *result, ...) {
  va_list list;
  va_start(list, result);
  *result = 0;
  store_all(list);
  va_end(list);
  return table[*result]; // expected-warning
}
