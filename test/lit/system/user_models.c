// A user's models: of functions of their own, and in place of those that are shipped.
// RUN: numan --verify %s
// RUN: clang -fsyntax-only -Wall -Werror -I %root/frontend/share %s
// RUN: exits 2 numan '-DWRONG=writes(to, m);' %s 2>&1 | FileCheck %s --check-prefix=NAME
// RUN: exits 2 numan '-DWRONG=writes(to n);' %s 2>&1 | FileCheck %s --check-prefix=SYNTAX
// RUN: exits 2 numan '-DWRONG=to->size = 1;' %s 2>&1 | FileCheck %s --check-prefix=MEMBER
// NAME: user_models.c:{{[0-9]+}}: the model of 'radio_read' can't be used: 'm' is not one of its names
// SYNTAX: the model of 'radio_read' can't be used: expected ',' before 'n'
// MEMBER: the model of 'radio_read' can't be used: there is no member 'size'
#include <numan.h>
#include <stdlib.h>
#include <unistd.h>

#define LONGEST 12
struct frame {
  unsigned size;
  unsigned char bytes[LONGEST];
};
int radio_read(short *to, int n);
int radio_take(struct frame *frame) numan_requires(frame != NULL);
void *pool_take(unsigned bytes);

#ifdef WRONG
numan_model(radio_read, (to, n), WRONG);
#else
numan_model(radio_read, (to, n), { writes(to, n); return between(0, n); });
#endif
numan_model(radio_take, (frame), {
  if (any)
    return -1;
  writes(frame);
  frame->size = between(1, LONGEST);
  return 0;
});
numan_model(pool_take, (bytes), { requires(bytes <= 64); if (any) return NULL; return new_bytes(bytes); });
numan_model(getpagesize, (), return 4;);
numan_model(rand, (), return between(0, 3););

int main(int argc, char **argv) {
  short samples[4] = {0}, ends[5];
  struct frame frame;
  ends[radio_read(samples, 4)] = 0;      // expected-safe 2
  ends[getpagesize()] = samples[rand()]; // expected-safe 2
  if (radio_take(&frame) == 0)
    frame.bytes[frame.size - 1] = 0; // expected-safe
  char *block = pool_take(8);
  if (argc == 2)
    radio_read(samples, 5); // expected-error
  if (argc == 3)
    pool_take(65); // expected-error
  if (argc == 4 && block)
    block[8] = 0;          // expected-error
  return ends[samples[0]]; // expected-warning
}
