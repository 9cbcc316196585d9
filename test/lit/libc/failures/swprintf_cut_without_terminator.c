// When swprintf fails for lack of room, glibc 2.36 leaves the buffer without a terminator.

// RUN: numan --verify %s

#include <wchar.h>

int main(void) {
  wchar_t text[4];
  wmemset(text, L'x', 4);
  swprintf(text, 4, L"%ls", L"abcdefgh");
  return (int)wcslen(text); // expected-warning
}
