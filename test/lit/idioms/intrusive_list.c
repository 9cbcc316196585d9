// A link inside a struct leads back to the struct.

// RUN: numan --verify %s

#include <stddef.h>
#include <stdlib.h>
extern int __VERIFIER_nondet_int(void);
struct link { struct link *next; };
struct job { int priority; struct link link; char name[8]; };
#define JOB(l) ((struct job *)((char *)(l) - offsetof(struct job, link)))
static int counts[4];
int main(void) {
  struct link *first = 0;
  while (__VERIFIER_nondet_int() % 8) {
    struct job *job = calloc(1, sizeof *job);
    if (!job) return 1;
    job->priority = __VERIFIER_nondet_int() & 3;
    job->link.next = first;
    first = &job->link;
  }
  for (struct link *l = first; l; l = l->next) { // expected-safe
    counts[JOB(l)->priority]++; // expected-safe 2
    JOB(l)->name[7] = 0; // expected-safe
  }
  return first ? counts[JOB(first)->priority + 1] : 0; // expected-warning
}
