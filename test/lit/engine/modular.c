// What the modular pass proves with ranges alone. The divisor makes this a large program.

// RUN: env NUMAN_BUDGET_DIVISOR=50 numan --effort 0 --verify %s

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int any(void);
static void separate(void) {}

static void *allocate(size_t size) {
  void *object = calloc(1, size);
  if (!object)
    exit(1);
  return object;
}

struct stack {
  unsigned used;
  int items[8];
  char *name;
};

static void push(struct stack *stack) {
  separate();
  stack->items[stack->used++] = 1; // expected-safe 2
}

static void pushUnchecked(struct stack *stack) {
  separate();
  stack->items[stack->used++] = 1; // expected-warning
  stack->name[3] = 0; // expected-safe
}

static unsigned char output[16];
static unsigned written;

static void flush(void) {
  separate();
  written = 0;
}

static void put(int byte) {
  output[written++] = byte; // expected-safe
  if (written >= sizeof output)
    flush();
}

static char *name;

static void usage(void) {
  separate();
  puts(name); // expected-safe
}

int main(int argc, char **argv) {
  char *slash = strrchr(argv[0], '/');
  name = slash ? slash + 1 : argv[0];
  if (slash)
    *slash = 0; // expected-safe
  struct stack *stack = allocate(sizeof *stack);
  stack->name = allocate(4);
  while (any()) {
    if (stack->used < 8)
      push(stack);
    pushUnchecked(stack);
    put(any());
    usage();
  }
}
