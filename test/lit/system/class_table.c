// newlib's <ctype.h> indexes a table that has no declared size, from EOF on.
// RUN: numan --verify --target=thumbv7m-none-eabi %s
extern const char _ctype_[];
#define isdigit(c) ((_ctype_ + 1)[(int)(c)] & 4)
volatile unsigned char byte;

int main(void) {
  int digits = isdigit(byte) + isdigit(-1); // expected-safe 2
  return digits + isdigit(byte + 1);        // expected-warning
}
