// A pointer or an index walks over `height * width` elements, row by row.
// RUN: for walk in by_pointer by_index three_channels whole_rows; do \
// RUN:   numan -DWALK=$walk %s || exit 1; done
// RUN: for walk in extra_row extra_column growing_rows repeated_row; do \
// RUN:   exits 1 numan -DWALK=$walk %s || exit 1; done
#include <stdlib.h>
#include <string.h>
unsigned __VERIFIER_nondet_uint(void);
#define IMAGE(type, count)                                                                         \
  int height = __VERIFIER_nondet_uint() % 500 + 1, width = __VERIFIER_nondet_uint() % 500 + 1;     \
  type *image = malloc((count) * sizeof(type)), *p = image;                                        \
  if (!image)                                                                                      \
  return

static void by_pointer(void) {
  IMAGE(char, height * width);
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++)
      *p++ = 1;
}

static void by_index(void) {
  IMAGE(int, width * height);
  int k = 0;
  for (int y = 1; y <= height; y++)
    for (int x = 0; x < width; x++)
      image[k++] = 1;
}

static void three_channels(void) {
  IMAGE(char, width * height * 3);
  while (height--)
    for (int x = width; x > 0; x--, p += 3)
      p[2] = 1;
}

static void whole_rows(void) {
  IMAGE(short, width * height);
  for (int y = 0; y < height; y++, p += width)
    memset(p, 0, width * sizeof *p);
}

static void extra_row(void) {
  IMAGE(char, height * width);
  for (int y = 0; y <= height; y++)
    for (int x = 0; x < width; x++)
      *p++ = 1;
}

static void extra_column(void) {
  IMAGE(char, height * width);
  for (int y = 0; y < height; y++)
    for (int x = 0; x <= width; x++)
      *p++ = 1;
}

static void growing_rows(void) {
  IMAGE(char, height * width);
  for (int y = 0; y < height; y++, width++)
    for (int x = 0; x < width; x++)
      *p++ = 1;
}

static void repeated_row(void) {
  IMAGE(char, height * width);
  for (int y = 0; y < height; y += __VERIFIER_nondet_uint() & 1, p += width)
    p[0] = 1;
}

int main(void) { WALK(); }
