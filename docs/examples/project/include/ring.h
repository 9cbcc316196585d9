#pragma once

enum { RING_SIZE = 16 };

struct ring {
  unsigned head;
  char data[RING_SIZE];
};

void ring_push(struct ring *ring, char c);
char ring_peek(const struct ring *ring, unsigned age);
