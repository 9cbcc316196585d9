#include "ring.h"

#include <stdio.h>

int main(void) {
  struct ring ring = {0};
  for (int c; (c = getchar()) != EOF;)
    ring_push(&ring, (char)c);
  putchar(ring_peek(&ring, 2));
  return 0;
}
