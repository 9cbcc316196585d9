// A pointer is handed over among the variable arguments.

// RUN: numan --verify %s

#include <stdarg.h>
static void store(int value, ...) {
  va_list rest;
  va_start(rest, value);
  *va_arg(rest, int *) = value; // expected-safe
  va_end(rest);
}
int main(void) {
  int out;
  store(0, &out);
  return out;
}
