#include "ring.h"

void ring_push(struct ring *ring, char c) {
  ring->head = (ring->head + 1) % RING_SIZE;
  ring->data[ring->head] = c;
}

char ring_peek(const struct ring *ring, unsigned age) {
  return ring->data[ring->head - age];
}
