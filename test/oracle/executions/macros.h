// What generated programs are written in. For the analyzer, each macro is the plain C that it
// names. In a native run it also checks the access, and the run stops at the first failure.
#pragma once

#include <math.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern int __VERIFIER_nondet_int(void);

#ifdef FILE_NUMBER
#define IN_FILE(number) (FILE_NUMBER == (number))
#else
#define IN_FILE(number) 1
#endif
#define STEP POINT

#ifdef NATIVE
#include "runtime.h"

#define POINT(...)                                                                                 \
  point(__LINE__, sizeof((__int128[]){0, __VA_ARGS__}) / sizeof(__int128),                         \
        (__int128[]){0, __VA_ARGS__});
#define TRACK(object) track(&(object), sizeof(object));
#define LEAVE(object) untrack(&(object), sizeof(object))
#define MEMBER(array) ((__typeof__(&*(array)))track(array, sizeof(array)))
#define AT(p, i)                                                                                   \
  (*(__typeof__(&*(p)))access_at(__LINE__, p, (long)(i) * (long)sizeof *(p), sizeof *(p)))
#define TO(p) ((__typeof__(&*(p)))struct_at(__LINE__, p, sizeof *(p)))
#define OF(a, i) (a)[index_in(__LINE__, i, sizeof(a) / sizeof *(a))]
#define MOVE(p, i) ((__typeof__(&*(p)))move_inside(p, (long)(i) * (long)sizeof *(p)))
#define CALLABLE(f) ((__typeof__(&*(f)))callable(__LINE__, f))
#define FILL(p, byte, size) fill(__LINE__, p, byte, size)
#define COPY(to, from, size) copy_bytes(__LINE__, to, from, size)
#define LENGTH(s) length_of(__LINE__, s)
#define STRCPY(to, from) copy_string(__LINE__, to, 0, from)
#define STRCAT(to, from) copy_string(__LINE__, to, LENGTH(to), from)
#define STRDUP(s) duplicate(__LINE__, s)
#define SORT(p, count, compare)                                                                    \
  qsort(access_at(__LINE__, p, 0, (count) * sizeof *(p)), count, sizeof *(p), compare)
#define ON_SIGNAL install_handler
#define START_THREAD start_thread
#define malloc(size) allocate_object(size, 0)
#define calloc(count, size) allocate_object((long)(count) * (size), 1)
#define realloc(object, size) reallocate(__LINE__, object, size)
#define free(object) release(__LINE__, object)
#define atexit(handler) (exit_handler = (handler))
#define exit(status) end_program()
// audit.py writes AUDIT_tag(o) for each struct, from the invariants of the report.
#define AUDIT(tag, object)                                                                         \
  ({                                                                                               \
    struct tag *audited = (object);                                                                \
    if (audited) {                                                                                 \
      AUDIT_##tag(audited)                                                                         \
    }                                                                                              \
  })
#define AUDIT_EACH(tag, nth)                                                                       \
  for (int number = 0; number < 4; number++)                                                       \
  AUDIT(tag, nth(number))
#define ARE_BELOW(p, count, least, limit)                                                          \
  ({                                                                                               \
    _Bool are_below = 1;                                                                           \
    for (long at = 0; at < (__int128)(count) && at < room_at(p) / (long)sizeof *(p); at++)         \
      are_below &= (__int128)(p)[at] >= (least) && (__int128)(p)[at] < (limit);                    \
    are_below;                                                                                     \
  })
#define STRNCPY(to, from, size) strncpy(access_at(__LINE__, to, 0, size), from, size)
#define PRINT(to, size, from) snprintf(access_at(__LINE__, to, 0, size), size, "%s", from)
#define main program_main
#else
extern void __VERIFIER_assert(_Bool);

#define POINT(...)
#define TRACK(object)
#define LEAVE(object)
#define AUDIT(tag, object)
#define AUDIT_EACH(tag, nth)
#define AUDIT_GLOBALS
#define MEMBER(array) (array)
#define AT(p, i) (p)[i]
#define TO(p) (p)
#define OF(a, i) (a)[i]
#define MOVE(p, i) ((p) + (i))
#define CALLABLE(f) (f)
#define FILL memset
#define COPY memmove
#define LENGTH strlen
#define STRCPY strcpy
#define STRCAT strcat
#define STRNCPY strncpy
#define PRINT(to, size, from) snprintf(to, size, "%s", from)
#define STRDUP strdup
#define ON_SIGNAL(handler) signal(SIGUSR1, handler)
#define START_THREAD(start, argument) pthread_create(&(pthread_t){0}, 0, start, argument)
#define SORT(p, count, compare) qsort(p, count, sizeof *(p), compare)
#endif
