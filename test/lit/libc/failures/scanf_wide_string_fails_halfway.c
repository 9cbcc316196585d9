// An encoding error ends the conversion after some characters have been stored.

// RUN: numan --verify %s

#include <stdio.h>
#include <wchar.h>

int main(void) {
  int table[2] = {0};
  wchar_t word[8] = {0};
  if (sscanf("ab\xff", "%7ls", word) == 1)
    return 0;
  return table[word[0]]; // expected-warning
}
