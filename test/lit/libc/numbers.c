// The ranges of numeric functions, errno and the time.
// RUN: %verify
// RUN: %real-runs
#include "cases.h"
#include <errno.h>
#include <math.h>
#include <time.h>

GOOD(floats) {
  char cells[11];
  double x = between(0, 100);
  cells[(int)sqrt(x)] = 0;
  cells[(int)floor(x / 10)] = 0;
  cells[(int)(5 + 5 * sin(x))] = 0;
  cells[(int)fmax(0, fmin(any(), 10))] = 0;
  cells[lround(fabs(x - 50) / 5)] = 0;
  cells[(int)fmod(x, 11)] = 0;
  cells[(int)log2(x + 1)] = 0;
  cells[(int)pow(between(-3, 3), 2)] = 0;
}

BAD(ceilingGoesUp) {
  char cells[10];
  cells[(int)ceil(between(0, 91) / 10.0)] = 0; // expected-warning
}

BAD(rootOfANegative) {
  double root = sqrt(between(-1, 4));
  assert(root >= 0); // expected-warning
}

GOOD(integers) {
  char cells[33];
  unsigned bits = any();
  cells[abs(between(-32, 5))] = 0;
  cells[rand() % 33] = 0;
  cells[__builtin_popcount(bits)] = 0;
  if (bits)
    cells[__builtin_clz(bits) + 1] = cells[__builtin_ctz(bits) + 1] = 0;
  assert(__builtin_bswap32(0x01020304) == 0x04030201);
}

BAD(leastIntHasNoMagnitude) {
  assert(abs(any()) >= 0); // expected-warning
}

GOOD(parsed) {
  LINE(line, 30);
  char *end, cells[100], digits[3] = {line[0], '1', 0};
  strtol(line, &end, 10);
  if (*end)
    puts(end + 1);
  int number = atoi(digits);
  if (number >= 0)
    cells[number] = 0;
}

BAD(errnoChanges) {
  int *error = &errno;
  *error = 0;
  strtol("99999999999999999999999", NULL, 10);
  assert(*error == 0); // expected-warning
}

GOOD(calendar) {
  char months[12];
  time_t now = time(NULL);
  struct tm *parts = localtime(&now);
  if (parts)
    months[parts->tm_mon] = 0;
  puts(strerror(errno));
}

BAD(calendarIsShared) {
  time_t now = 0;
  struct tm *parts = localtime(&now);
  if (!parts)
    return;
  parts->tm_mon = 77;
  ctime(&now);
  assert(parts->tm_mon == 77); // expected-warning
}

GOOD(environment) {
  const char *path = getenv("PATH");
  char *copy = path ? malloc(strlen(path) + 1) : NULL;
  if (copy)
    strcpy(copy, path);
}

BAD(environmentIsLong) {
  char copy[2];
  const char *path = getenv("PATH");
  if (path)
    strcpy(copy, path); // expected-warning
}
