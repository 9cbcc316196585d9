// A contract that the source states is assumed in the body, and checked at each call.

// RUN: numan %s --verify
// RUN: numan %s --checks null --entry first --entry eighth --strict

#include <numan.h>

int eighth(int a[static 8]) {
  return a[7]; // expected-safe
}

void fill(int n, int a[n]) {
  for (int i = 0; i < n; i++)
    a[i] = 0; // expected-safe
}

void grid(int m, int n, int a[m][n]) {
  for (int i = 0; i < m; i++)
    for (int j = 0; j < n; j++)
      a[i][j] = 0; // expected-safe
}

__attribute__((access(write_only, 1, 2))) void wipe(char *d, unsigned n) {
  for (unsigned i = 0; i < n; i++)
    d[i] = 0; // expected-safe
}

struct packet {
  int count;
  int items[] __attribute__((counted_by(count)));
};

int total(const struct packet *packet) {
  int sum = 0, count = packet->count; // expected-conditional
  for (int i = 0; i < count; i++)
    sum += packet->items[i]; // expected-safe
  return sum;
}

int at(const int *a, int k) numan_requires(0 <= k && k < numan_len(a)) {
  return a[k]; // expected-safe
}

int assumed(const int *a, int k) {
  numan_assume(0 <= k && k < numan_len(a));
  return a[k]; // expected-safe
}

__attribute__((nonnull)) int first(const int *p) { return *p; }

void elsewhere(int n, int a[n]);

void passes_on(int *a, int n) {
  elsewhere(n, a); // expected-conditional {{n <= len(a)}}
}

void keeps_to_it(int n, int a[n]) {
  elsewhere(n, a); // expected-safe
}

void allocates(unsigned char n) {
  int *a = __builtin_malloc(n * sizeof *a);
  if (!a)
    return;
  elsewhere(n, a); // expected-safe
}

void breaks_it(void) {
  int small[4];
  elsewhere(4, small); // expected-safe
  elsewhere(5, small); // expected-error
}

__attribute__((nonnull)) void needs_one(int *);
void passes_null(void) {
  needs_one(0); // expected-error {{[null]}}
}
