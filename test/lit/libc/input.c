// Buffers that input fills, and what its results say of them.
// RUN: %verify
// RUN: %real-runs
#include "cases.h"
#include <unistd.h>

GOOD(word) {
  char text[8];
  int number;
  if (scanf("%d %7s", &number, text) == 2)
    assert(strlen(text) < 8);
}

BAD(wordWithoutWidth) {
  char text[8];
  scanf("%s", text); // expected-warning
}

BAD(widthLeavesOutTheTerminator) {
  char text[8];
  fscanf(stdin, "%8[^]:]", text); // expected-warning
}

BAD(wordMayBeMissing) {
  char text[8];
  memset(text, 'x', sizeof text);
  scanf("%7s", text);
  puts(text); // expected-warning
}

BAD(wrongWidthOfNumber) {
  int number;
  sscanf("12", "%lld", (long long *)&number); // expected-error
}

GOOD(wordOfALine) {
  LINE(line, 20);
  char text[20];
  if (sscanf(line, "%*d %s", text) == 1)
    puts(text);
}

BAD(lineTooLong) {
  char text[8];
  fgets(text, 16, stdin); // expected-warning
}

BAD(lineMayStartWithZero) {
  LINE(line, 20);
  line[strlen(line) - 1] = 0; // expected-warning
}

GOOD(block) {
  char text[16];
  ssize_t length = read(0, text, sizeof text - 1);
  if (length < 0)
    return;
  text[length] = 0;
  puts(text);
  write(1, text, length);
  fwrite(text, 1, fread(text, 1, sizeof text, stdin), stdout);
}

BAD(blockFillsTheBuffer) {
  char text[16];
  text[fread(text, 1, sizeof text, stdin)] = 0; // expected-warning
}

GOOD(blocks) {
  char text[64];
  size_t used = 0;
  for (ssize_t length; used < sizeof text; used += length)
    if ((length = read(0, text + used, sizeof text - used)) <= 0)
      break;
}

BAD(writesTooMuch) {
  int cells[4] = {0};
  fwrite(cells, sizeof *cells, 5, stdout); // expected-error
}

GOOD(bytes) {
  int counts[256] = {0};
  for (int c; (c = getchar()) != EOF;)
    counts[c] = 1;
}

BAD(endOfFileIsNoByte) {
  char counts[256];
  counts[getc(stdin)] = 1; // expected-warning
}
