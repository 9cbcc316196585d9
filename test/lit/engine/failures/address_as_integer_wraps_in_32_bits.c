// Unsigned sums wrap. A stack address plus almost 2 GB does so in 32 bits.

// RUN: numan --verify %s --target=i386-linux-gnu

int main(void) {
  char buffer[16];
  volatile unsigned long input = 0x7ffffff0;
  unsigned long start = (unsigned long)buffer, length = input;
  if (length > 0x7ffffff0)
    return 0;
  volatile int zero = 0;
  if (start + length < start)
    return 10 / zero; // expected-warning
  return 0;
}
