// What the engine's tests state their facts with. It needs no system header, so that it is quick
// and serves every target.
#pragma once

typedef __SIZE_TYPE__ size_t;
typedef __UINTPTR_TYPE__ uintptr_t;
void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t), free(void *);
void *memcpy(void *, const void *, size_t), *memset(void *, int, size_t);
_Noreturn void exit(int);
void assert(int);
int __VERIFIER_nondet_int(void);
size_t __VERIFIER_nondet_size_t(void);

#define any __VERIFIER_nondet_int
#define anySize __VERIFIER_nondet_size_t

// A warning, as long as the analysis allows that the condition holds. Every execution can go on.
#define POSSIBLE(condition) assert(any() || !(condition))

static inline int between(int least, int most) {
  int value = any();
  if (value < least || value > most)
    exit(0);
  return value;
}
