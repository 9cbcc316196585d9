// Cases that are both analysed, each as an entry point, and run with real_runs.c under
// AddressSanitizer. No run of a GOOD case may fail, and some run of a BAD one must.
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int __VERIFIER_nondet_int(void);
#define any __VERIFIER_nondet_int

static inline int between(int least, int most) {
  int value = any();
  return value < least ? least : value > most ? most : value;
}

#ifdef REAL_RUNS
void addCase(const char *name, void (*run)(void), int isBad);
#define CASE(name, isBad)                                                                          \
  void name(void);                                                                                 \
  __attribute__((constructor)) static void add_##name(void) { addCase(#name, name, isBad); }       \
  void name(void)
#else
#define CASE(name, isBad) void name(void)
#endif
#define GOOD(name) CASE(name, 0)
#define BAD(name) CASE(name, 1)

// A line of input, in a buffer of the size.
#define LINE(name, size)                                                                           \
  char name[size];                                                                                 \
  if (!fgets(name, size, stdin))                                                                   \
  return
