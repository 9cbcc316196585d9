// Contracts admit the callers that return early, and speak of end pointers and of what lies before
// a pointer.

// RUN: numan %s --verify
// RUN: exits 1 numan %s --contracts | FileCheck %s

#include <string.h>

struct pair {
  int a, b;
};

// CHECK: contract: 'first' requires nothing
int first(const struct pair *p) { return p ? p->a : 0; }

// CHECK: contract: 'copy' requires (len(to) <= 0 || n <= len(to)) && (len(to) <= 0 || n <= len(from))
void copy(int *to, const int *from, int n) {
  if (!to)
    return;
  for (int i = 0; i < n; i++)
    to[i] = from[i];
}

// CHECK: contract: 'used_anyway' requires 1 <= len(p){{$}}
int used_anyway(const struct pair *p, int *missing) {
  int found = 0;
  if (!p)
    found = 1;
  return found + p->a;
}

// CHECK: contract: 'count' requires nothing
int count(const int *p, const int *end) {
  int found = 0;
  for (; p < end; p++)
    found |= *p;
  return found;
}

// CHECK: contract: 'until' requires len(end) <= len(p){{$}}
int until(const int *p, const int *end) {
  int found = 0;
  for (; p != end; p++)
    found |= *p;
  return found;
}

// CHECK: contract: 'one_more' requires {{.*}}1 <= len(end)
int one_more(const int *p, const int *end) {
  int found = 0;
  for (; p <= end; p++)
    found |= *p;
  return found;
}

// CHECK: contract: 'two_arrays' requires {{.*}}len(a){{.*}}len(b)
int two_arrays(const int *a, const int *b) { return a < b ? *a : *b; }

// CHECK: contract: 'tag' requires 2 <= len(s - 2){{$}}
int tag(const short *s) { return s[-2]; }

int goes_on_behind(const short *s) {
  int table[1] = {0};
  return table[s[-1] != 0]; // expected-warning
}

// CHECK: contract: 'split' requires {{.*}}strlen(s) < len(s)
void split(char *s, char **last) {
  while (s) {
    *last = s;
    if ((s = strchr(s, ',')))
      *s++ = 0;
  }
}

static const char *word(const char *at, const char *end) {
  for (; at != end; at++)
    if (*at == ' ')
      return at;
  return NULL;
}

// CHECK: contract: 'words' requires length <= len(text){{$}}
int words(const char *text, size_t length) {
  const char *at = text, *end = text + length;
  while ((at = word(at, end)) != NULL)
    for (at++; end - at >= 2; at += 2)
      if (at[0] == at[1])
        return 1;
  return 0;
}

int words_overrun(const char *text, size_t length) {
  const char *at = text, *end = text + length;
  while (at != end) {
    if (*at == ' ') // expected-warning
      return 1;
    at += 2;
  }
  return 0;
}

// CHECK-DAG: note: 'end' is assumed to point into the object of the pointer that it is compared with
// CHECK-DAG: note: in a contract, 'len(p) <= 0' stands for a null pointer
