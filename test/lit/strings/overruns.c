// Overflows, underwrites, overreads and underreads (CWE-121, 122, 124, 126 and 127), of narrow and
// wide strings, each beside its repair.
// RUN: %verify
// RUN: %real-runs
#include "cases.h"
#include <alloca.h>
#include <wchar.h>

#define SOURCE(name, size)                                                                         \
  char name[size];                                                                                 \
  memset(name, 'C', size - 1);                                                                     \
  name[size - 1] = 0
#define WIDE_SOURCE(name, size)                                                                    \
  wchar_t name[size];                                                                              \
  wmemset(name, L'C', size - 1);                                                                   \
  name[size - 1] = 0

GOOD(stack) {
  SOURCE(source, 100);
  char *data = alloca(100);
  data[0] = 0;
  strcat(data, source);
  strncpy(data, source, 99);
  snprintf(data, 100, "%s", source);
  memmove(data, source, strlen(source) + 1);
  puts(data);
}

BAD(stackByCat) {
  SOURCE(source, 100);
  char data[50] = "";
  strncat(data, source, 100); // expected-error
}

BAD(stackByPrint) {
  SOURCE(source, 100);
  char data[50];
  snprintf(data, strlen(source), "%s", source); // expected-error
}

BAD(heapByCount) {
  int source[10] = {0}, *data = malloc(10);
  if (data)
    memcpy(data, source, sizeof source); // expected-error
}

BAD(underwrite) {
  SOURCE(source, 100);
  char buffer[100], *data = buffer - 8;
  strcpy(data, source); // expected-error
}

BAD(overread) {
  SOURCE(data, 50);
  SOURCE(target, 100);
  memcpy(target, data, strlen(target)); // expected-error
}

BAD(overreadWithoutTerminator) {
  SOURCE(source, 150);
  char data[100];
  memset(data, 'x', sizeof data);
  strncpy(data, source, 99);
  puts(data); // expected-error
}

BAD(underread) {
  SOURCE(buffer, 100);
  char target[200];
  memcpy(target, buffer - 8, 100); // expected-error
}

GOOD(wide) {
  WIDE_SOURCE(source, 100);
  wchar_t data[100] = L"", *copy = calloc(wcslen(source) + 1, sizeof *copy);
  if (!copy)
    return;
  wcscpy(copy, source);
  wcsncat(data, copy, 99);
  wcsncpy(data, source, 99);
  wmemcpy(data, source, 100);
  assert(wcslen(data) == 99);
  printf("%ls\n", data);
}

BAD(wideByCat) {
  WIDE_SOURCE(source, 100);
  wchar_t data[50] = L"";
  wcscat(data, source); // expected-error
}

BAD(wideMeasuredAsNarrow) {
  WIDE_SOURCE(source, 50);
  wchar_t *data = calloc(strlen((char *)source) + 1, sizeof *data);
  if (data)
    memcpy(data, source, (wcslen(source) + 1) * sizeof *data); // expected-error
}
