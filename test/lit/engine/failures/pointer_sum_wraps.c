// A test on the sum of a pointer and a length proves nothing if the sum can wrap.

// RUN: numan --verify %s

#include "../Inputs/facts.h"

static char source[64], target[64];

static void anyLength(size_t length) {
  const char *p = source + 8, *end = source + sizeof source;
  if (p + length > end)
    return;
  memcpy(target, p, length); // expected-warning 2
}

static void fromTheEnd(unsigned length) {
  const char *end = source + sizeof source;
  if (end - length < source)
    return;
  memset(target, 0, length); // expected-warning
}

static void shortLength(unsigned length) {
  const char *p = source + 8, *end = source + sizeof source;
  if (p + length > end)
    return;
  memcpy(target, p, length);
}

static void byDifference(size_t length) {
  const char *p = source + 8, *end = source + sizeof source;
  if (length > (size_t)(end - p))
    return;
  memcpy(target, p, length);
}

static void testedForWrapping(size_t length) {
  uintptr_t start = (uintptr_t)source;
  POSSIBLE(start + length < start); // expected-warning
  POSSIBLE(source + length < source); // expected-warning
}

int main(void) {
  anyLength(anySize());
  fromTheEnd(any());
  shortLength(any());
  byDifference(anySize());
  testedForWrapping(anySize());
}
