// Runs a generated program on a few seeded inputs, each in a process of its own. It prints
// `P line values...` before each statement, then `F line` if a check failed, with line 0 if that is
// not known, `E` if the program ended, and `S` if the run was stopped for another reason. `B line`
// is a failure that can only be one of bounds. `A line invariant holds` is a struct's audit.
#include "runtime.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { runs = 6, most_points = 400, most_objects = 4096 };

int program_main(void);

static struct {
  const char *begin;
  long size;
  _Bool is_on_heap;
} objects[most_objects];
static int object_count, point_count;
static unsigned long long random_state;

void stop(const char *why) {
  puts(why);
  fflush(stdout);
  _exit(0);
}

static void fail(int line) {
  printf("F %d", line);
  stop("");
}

static void fail_bounds(int line) {
  printf("B %d", line);
  stop("");
}

void (*exit_handler)(void);

void end_program(void) {
  if (exit_handler)
    exit_handler();
  stop("E");
}

static void on_trap(int signal_number) {
  (void)signal_number;
  fail(0);
}

// A loop without a point in it may never end.
static void on_spinning(int signal_number) {
  (void)signal_number;
  stop("S");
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
    fail(0);
}

void point(int line, int count, const __int128 *values) {
  interleave(next_random);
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

void *track(const void *object, long size) {
  if (object_count == most_objects)
    stop("S");
  objects[object_count].begin = object;
  objects[object_count++].size = size;
  return (void *)object;
}

void untrack(const void *object, long size) {
  for (int i = 0; i < object_count; i++)
    if (objects[i].begin >= (const char *)object && objects[i].begin < (const char *)object + size)
      objects[i].size = objects[i].is_on_heap = 0;
}

// The latest object wins, since a new frame reuses the addresses of an old one. Nothing follows a
// heap object at once, so its end is its own too.
static int object_of(const char *address) {
  int found = object_count - 1;
  while (found >= 0 &&
         (address < objects[found].begin ||
          address >= objects[found].begin + objects[found].size + objects[found].is_on_heap))
    found--;
  return found;
}

static int fits(const char *base, long offset, long size) {
  const int found = object_of(base);
  return found >= 0 && size >= 0 && offset >= objects[found].begin - base &&
         offset <= objects[found].begin + objects[found].size - base - size;
}

long room_at(const void *address) {
  const int found = object_of(address);
  return found < 0 ? -1 : objects[found].begin + objects[found].size - (const char *)address;
}

_Bool is_set(const void *pointer) {
  for (int i = 0; i < object_count; i++)
    if (objects[i].begin == pointer)
      return 1;
  return !pointer || object_of(pointer) >= 0;
}

_Bool are_set(const void *elements, long count, long size) {
  for (long i = 0; i < count && i < room_at(elements) / size; i++)
    if (!is_set(*(void *const *)((const char *)elements + i * size)))
      return 0;
  return 1;
}

void audit(int line, int invariant, _Bool holds) { printf("A %d %d %d\n", line, invariant, holds); }

void *allocate_object(long size, int zeroed) {
  if (size <= 0 || size > 4096)
    stop("S");
  if (next_random() % 32 == 0)
    return 0;
  unsigned char *object = malloc(size + 1);
  for (long i = 0; i < size; i++)
    object[i] = zeroed ? 0 : next_random() % 3;
  track(object, size);
  objects[object_count - 1].is_on_heap = 1;
  return object;
}

static long size_on_heap(int line, const void *object) {
  for (int i = 0; i < object_count; i++)
    if (objects[i].begin == object && objects[i].is_on_heap)
      return objects[i].size;
  fail(line);
  return 0;
}

// The memory is never reused, so a dangling pointer stays one.
void release(int line, void *object) {
  if (object)
    untrack(object, size_on_heap(line, object));
}

void *reallocate(int line, void *object, long size) {
  const long before = object ? size_on_heap(line, object) : 0;
  void *moved = allocate_object(size, 0);
  if (moved && object) {
    memcpy(moved, object, before < size ? before : size);
    release(line, object);
  }
  return moved;
}

void *access_at(int line, const void *base, long offset, long size) {
  if (size != 0 && !fits(base, offset, size)) {
    // Elsewhere than on the heap, the pointer may be one to an older object at the same address.
    const int found = object_of(base);
    found >= 0 && objects[found].is_on_heap ? fail_bounds(line) : fail(line);
  }
  return (char *)base + offset;
}

// In a struct that is cut short, the member that is meant may or may not be there.
void *struct_at(int line, const void *address, long size) {
  if (fits(address, 0, 1) && !fits(address, 0, size))
    stop("S");
  return access_at(line, address, 0, size);
}

// A pointer that left its object could not be traced back to it.
void *move_inside(const void *base, long offset) {
  if (!fits(base, offset, 1))
    stop("S");
  return (char *)base + offset;
}

long index_in(int line, long index, long count) {
  if (index < 0 || index >= count)
    fail_bounds(line);
  return index;
}

void *callable(int line, void *function) {
  if (!function)
    fail(line);
  return function;
}

void fill(int line, void *to, int byte, long size) {
  memset(access_at(line, to, 0, size), byte, size);
}

// String literals lie between the code and the variables, and are always read within their bounds.
static int is_literal(const char *address) {
  extern const char etext[], data_start[];
  return address >= etext && address < data_start;
}

void copy_bytes(int line, void *to, const void *from, long size) {
  memmove(access_at(line, to, 0, size), is_literal(from) ? from : access_at(line, from, 0, size),
          size);
}

unsigned long length_of(int line, const char *string) {
  long length = 0;
  while (is_literal(string) ? string[length] : *(const char *)access_at(line, string, length, 1))
    length++;
  return length;
}

void copy_string(int line, char *to, long offset, const char *from) {
  const long size = (long)length_of(line, from) + 1;
  memmove(access_at(line, to, offset, size), from, size);
}

char *duplicate(int line, const char *string) {
  const long size = (long)length_of(line, string) + 1;
  char *copy = allocate_object(size, 0);
  return copy ? memcpy(copy, string, size) : 0;
}

int main(void) {
  signal(SIGILL, on_trap);
  signal(SIGTRAP, on_trap);
  signal(SIGVTALRM, on_spinning);
  for (int run = 0; run < runs; run++) {
    if (fork() == 0) {
      setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_sec = 1}, 0);
      random_state = run * 7919 + 1;
      program_main();
      end_program();
    }
    int status = 0;
    if (wait(&status) < 0 || status != 0)
      return 1;
  }
  return 0;
}
