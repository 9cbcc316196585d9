// When the handler runs, the struct points to the buffer, so receive may write to the buffer.

// RUN: numan --verify %s

#include <stdlib.h>
#include <sys/uio.h>
#include <unistd.h>

long receive(int file, const struct iovec *parts, int count);

static int table[4], ends[2];
static unsigned char buffer[4];
static struct iovec part;

static void drain(void) {
  buffer[0] = 0;
  receive(ends[0], &part, 1);
  table[buffer[0]] = 1; // expected-warning
}

int main(void) {
  if (pipe(ends) != 0)
    return 0;
  atexit(drain);
  part.iov_base = buffer;
  part.iov_len = sizeof buffer;
  write(ends[1], "\11", 1);
  return 0;
}
