// What generated programs are written in. For the analyzer, each macro is the plain C that it
// names. In a native run it also checks the access, and the run stops at the first failure.
#pragma once

#include <stdlib.h>
#include <string.h>

extern int __VERIFIER_nondet_int(void);

#ifdef NATIVE
void point(int line, int count, const __int128 *values);
void track(const void *object, long size);
void *allocate(long size, int zeroed);
void release(void *object);
void *access_at(const void *base, long offset, long size);
void *move_inside(const void *base, long offset);
long index_in(long index, long count);
char *string_at(const char *string);
void __VERIFIER_assert(_Bool holds);

#define POINT(...)                                                                                 \
  point(__LINE__, sizeof((__int128[]){0, __VA_ARGS__}) / sizeof(__int128),                         \
        (__int128[]){0, __VA_ARGS__});
#define TRACK(object) track(&(object), sizeof(object));
#define AT(p, i) (*(__typeof__(&*(p)))access_at(p, (long)(i) * (long)sizeof *(p), sizeof *(p)))
#define OF(a, i) (a)[index_in(i, sizeof(a) / sizeof *(a))]
#define MOVE(p, i) ((__typeof__(&*(p)))move_inside(p, (long)(i) * (long)sizeof *(p)))
#define BYTES(p, size) access_at(p, 0, size)
#define STRING(s) string_at(s)
#define malloc(size) allocate(size, 0)
#define calloc(count, size) allocate((long)(count) * (size), 1)
#define free(object) release(object)
#define main program_main
#else
extern void __VERIFIER_assert(_Bool);

#define POINT(...)
#define TRACK(object)
#define AT(p, i) (p)[i]
#define OF(a, i) (a)[i]
#define MOVE(p, i) ((p) + (i))
#define BYTES(p, size) (p)
#define STRING(s) (s)
#endif
