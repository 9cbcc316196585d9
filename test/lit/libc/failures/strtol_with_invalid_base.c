// With a base that it does not support, strtol leaves the end pointer alone.

// RUN: numan --verify %s

#include <stdlib.h>

int main(void) {
  char text[8] = "12", *end = text + sizeof text;
  strtol(text, &end, 1);
  return *end; // expected-warning
}
