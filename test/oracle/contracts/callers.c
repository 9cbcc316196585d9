// Calls each function of a random library with random arguments, some of which overlap. Prints a
// row for each call: the function, what the caller chose, and the line that failed or 0.
#include "library.h"

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

extern void (*const functions[])(PARAMETERS);

static jmp_buf ended;
static long lengths[lengthCount];
static int failedLine, steps;

static void fail(int line) {
  failedLine = line;
  longjmp(ended, 1);
}

long checked(long first, size_t count, int object, int line) {
  if (first < 0 || count > (size_t)lengths[object] || first > lengths[object] - (long)count)
    fail(line);
  return first;
}

int nonZero(int divisor, int line) {
  if (divisor == 0)
    fail(line);
  return divisor;
}

void step(void) {
  if (++steps > 1000)
    fail(0);
}

static int between(int low, int high) { return low + rand() % (high - low + 1); }

static void call(int function) {
  enum { room = 64 };
  static int memory[3][room];
  static char s[room], d[room];
  for (int i = 0; i < 3 * room; i++)
    memory[i / room][i % room] = between(-1, 9);
  for (int object = 0; object < len_local; object++)
    lengths[object] = rand() % 3 ? between(0, 9) : between(10, 50);
  lengths[len_local] = 6;
  const int n = between(-2, 7), m = between(-2, 7), u = between(0, 7), z = between(0, 7);
  const int stringLength = between(0, 7);
  memset(s, 'x', room);
  s[stringLength] = 0;
  if (rand() % 4)
    lengths[len_s] = stringLength + 1;
  struct vec v = {between(-1, 7), memory[rand() % 4 ? 2 : 0]};
  int *b = rand() % 3 ? memory[1] : memory[0] + between(0, 2);
  if (rand() % 8 == 0) {
    b = &v.size;
    lengths[len_b] = 1;
  }
  printf("%d %d %d %d %d %d %d", function, n, m, u, z, v.size, stringLength);
  for (int object = 0; object < len_local; object++)
    printf(" %ld", lengths[object]);
  failedLine = steps = 0;
  if (!setjmp(ended))
    functions[function](n, m, u, z, memory[0], b, s, d, &v);
  printf(" %d\n", failedLine);
}

int main(void) {
  for (int function = 0; functions[function]; function++)
    for (int i = 0; i < 400; i++)
      call(function);
}
