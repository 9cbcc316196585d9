// The lengths that the printf family writes and returns, and the arguments that it reads.
// RUN: %verify
// RUN: %real-runs
#include "cases.h"
#include <stdarg.h>

GOOD(numbers) {
  char text[12], small[4];
  sprintf(text, "%d", any());
  sprintf(small, "%03d", between(0, 999));
  sprintf(small, "%hhx%%", any());
  sprintf(text, "%.2f", between(-999, 999) / 2.0);
  assert(sprintf(text, "%5s|%-3d", "ab", 7) == 9);
  assert(strlen(text) == 9);
}

BAD(signTakesRoom) {
  char text[11];
  sprintf(text, "%d", any()); // expected-warning
}

BAD(widthTakesRoom) {
  char text[8];
  sprintf(text, "%*d", between(-8, 3), 1); // expected-warning
}

BAD(floatsAreLong) {
  char text[32];
  sprintf(text, "%f", any() * 1e30); // expected-warning
}

GOOD(joined) {
  LINE(folder, 40);
  const char *name = any() ? "a" : "name";
  char *path = malloc(strlen(folder) + strlen(name) + 2);
  if (path)
    sprintf(path, "%s/%s", folder, name);
}

BAD(joinedWithoutRoomForTheSlash) {
  LINE(folder, 40);
  char *path = malloc(strlen(folder) + 2);
  if (path)
    sprintf(path, "%s/%s", folder, "a"); // expected-error
}

GOOD(measuredFirst) {
  LINE(name, 40);
  int length = snprintf(NULL, 0, "<%s>", name);
  char *tag = malloc(length + 1);
  if (tag)
    sprintf(tag, "<%s>", name);
}

int asprintf(char **text, const char *format, ...);

GOOD(allocated) {
  char *text;
  int length = asprintf(&text, "%d", any());
  if (length < 0)
    return;
  text[length] = 0;
  puts(text);
  free(text);
}

GOOD(truncated) {
  LINE(line, 100);
  char text[8];
  int length = snprintf(text, sizeof text, "%s", line);
  assert(strlen(text) < 8);
  if (length < 8)
    text[length] = 0;
}

BAD(resultIsNotTruncated) {
  LINE(line, 12);
  char text[8];
  text[snprintf(text, sizeof text, "%s", line)] = 0; // expected-warning
}

GOOD(precisionLimitsTheRead) {
  char raw[3] = {'a', 'b', 'c'};
  printf("%.3s %.*s %p\n", raw, between(0, 3), raw, raw + 3);
}

BAD(unterminatedArgument) {
  char raw[3] = {'a', 'b', 'c'};
  fprintf(stdout, "%d %s\n", 1, raw); // expected-error
}

BAD(zeroCharacterEndsTheString) {
  char text[4];
  sprintf(text, "a%cb", between(0, 1));
  assert(strlen(text) == 3); // expected-warning
}

BAD(countIsStored) {
  int count = 0;
  printf("abc%n", &count);
  assert(count == 0); // expected-warning
}

BAD(unknownFormat) {
  char raw[3] = {'a', 'b', 'c'}, format[] = {'%', between('r', 's'), 0};
  printf(format, raw); // expected-warning
}

static void formatInto(char *text, size_t size, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, size, format, arguments);
  va_end(arguments);
}

GOOD(throughAList) {
  char text[8];
  formatInto(text, sizeof text, "%s", "a long argument");
  assert(strlen(text) < 8);
}

GOOD(streamsLeaveMemoryAlone) {
  int *cell = malloc(sizeof *cell);
  if (!cell)
    return;
  *cell = 3;
  fprintf(stderr, "%d", *cell);
  fflush(stdout);
  assert(*cell == 3);
}
