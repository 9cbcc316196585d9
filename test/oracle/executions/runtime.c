// Runs a generated program on a few seeded inputs, each in a process of its own. It prints
// `P line values...` before each statement, then `F` if that statement failed a check, `E` if the
// program ended, and `S` if the run was stopped for another reason.
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { runs = 6, most_points = 400, most_objects = 4096 };

int program_main(void);

static struct {
  const char *begin;
  long size;
} objects[most_objects];
static int object_count, point_count;
static unsigned long long random_state;

static void stop(const char *why) {
  puts(why);
  fflush(stdout);
  _exit(0);
}

static void on_trap(int signal_number) {
  (void)signal_number;
  stop("F");
}

static unsigned next_random(void) {
  random_state = random_state * 6364136223846793005ULL + 1442695040888963407ULL;
  return (unsigned)(random_state >> 32);
}

int __VERIFIER_nondet_int(void) {
  static const int edges[] = {127, 128, 255, 256, -128, 32767, 65535, 2147483647, -2147483647 - 1};
  const unsigned choice = next_random() % 16;
  if (choice < 13)
    return choice < 4 ? (int)(next_random() % 2) : (int)(next_random() % 16) - 3;
  return choice < 15 ? edges[next_random() % 9] : (int)next_random();
}

void __VERIFIER_assert(_Bool holds) {
  if (!holds)
    stop("F");
}

void point(int line, int count, const __int128 *values) {
  printf("P %d", line);
  for (int i = 1; i < count; i++)
    if (values[i] < 0)
      printf(" %lld", (long long)values[i]);
    else
      printf(" %llu", (unsigned long long)values[i]);
  putchar('\n');
  if (++point_count == most_points)
    stop("S");
}

void track(const void *object, long size) {
  if (object_count == most_objects)
    stop("S");
  objects[object_count].begin = object;
  objects[object_count++].size = size;
}

// The latest object wins, since a new frame reuses the addresses of an old one.
static int object_of(const char *address) {
  int found = object_count - 1;
  while (found >= 0 &&
         (address < objects[found].begin || address >= objects[found].begin + objects[found].size))
    found--;
  return found;
}

static int fits(const char *base, long offset, long size) {
  const int found = object_of(base);
  return found >= 0 && size >= 0 && offset >= objects[found].begin - base &&
         offset <= objects[found].begin + objects[found].size - base - size;
}

void *allocate(long size, int zeroed) {
  if (size <= 0 || size > 4096)
    stop("S");
  unsigned char *object = malloc(size);
  for (long i = 0; i < size; i++)
    object[i] = zeroed ? 0 : next_random() % 3;
  track(object, size);
  return object;
}

void release(void *object) {
  const int found = object_of(object);
  if (found < 0 || objects[found].begin != object)
    stop("S");
  objects[found].size = 0;
}

void *access_at(const void *base, long offset, long size) {
  if (size != 0 && !fits(base, offset, size))
    stop("F");
  return (char *)base + offset;
}

// A pointer that left its object could not be traced back to it.
void *move_inside(const void *base, long offset) {
  if (!fits(base, offset, 1))
    stop("S");
  return (char *)base + offset;
}

long index_in(long index, long count) {
  if (index < 0 || index >= count)
    stop("F");
  return index;
}

char *string_at(const char *string) {
  for (long length = 0; *(const char *)access_at(string, length, 1);)
    length++;
  return (char *)string;
}

int main(void) {
  signal(SIGILL, on_trap);
  signal(SIGTRAP, on_trap);
  for (int run = 0; run < runs; run++) {
    if (fork() == 0) {
      random_state = run * 7919 + 1;
      program_main();
      stop("E");
    }
    int status = 0;
    if (wait(&status) < 0 || status != 0)
      return 1;
  }
  return 0;
}
