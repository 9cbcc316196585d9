// RUN: numan --verify %s

#include <stdlib.h>
static char *secret;
static void wipe(void) {
  if (secret)
    secret[0] = 0; // expected-safe
}
int main(void) {
  atexit(wipe);
  secret = malloc(8);
  return 0;
}
