// Requirements beyond lengths, and the bugs that no requirement may hide.

// RUN: exits 1 numan %s | grep -v "^ " | FileCheck %s --implicit-check-not=warning: --implicit-check-not=error:

#include <assert.h>
#include <string.h>

int local(int k) {
  int table[8] = {0};
  return table[k]; // CHECK: :[[@LINE]]:{{.*}} if k <= 7 && k >= 0 [
}

int divide(int x, int d) {
  return x / d; // CHECK: :[[@LINE]]:{{.*}} if d < 0 || d > 0 [
}

void asserts(int low, int high) {
  assert(low < high); // CHECK: :[[@LINE]]:{{.*}} if low < high [
}

void guarded(int *a, int n) {
  if (n > 3)
    a[3] = 0; // CHECK: :[[@LINE]]:{{.*}} if n <= 3 || 4 <= len(a) [
}

void signed_count(char *d, int n) {
  memset(d, 0, n); // CHECK: :[[@LINE]]:{{.*}} if n <= len(d) && n >= 0 [
}

int last(const int *a, unsigned n) {
  return a[n - 1]; // CHECK: :[[@LINE]]:{{.*}} if n <= len(a) && n > 0 [
}

void count_in_memory(int *restrict a, const int *n) {
  int count = *n; // CHECK: :[[@LINE]]:{{.*}} if 1 <= len(n) [
  for (int i = 0; i < count; i++)
    a[i] = 0; // CHECK: :[[@LINE]]:{{.*}} if *n <= len(a) [
}

void overruns_local(int n) {
  int table[8];
  if (n > 0)
    for (int i = 0; i <= 8; i++)
      table[i] = n; // CHECK: :[[@LINE]]:{{[0-9]+}}: {{warning|error}}:
}

void always_before(int *a, int n) {
  for (int i = 0; i < n; i++)
    a[i - 1] = 0; // CHECK: :[[@LINE]]:{{[0-9]+}}: warning:
}

int unknown(void);
void unknown_index(int *a, int n) {
  if (n > 0)
    a[unknown()] = 0; // CHECK: :[[@LINE]]:{{[0-9]+}}: warning:
}

struct span {
  int *items, count;
};
void by_value(struct span span) {
  for (int i = 0; i < span.count; i++)
    span.items[i] = 0; // CHECK: :[[@LINE]]:{{.*}} if span.count <= len(span.items) [
}

void in_place(char *s) {
  for (; *s; s++) // CHECK: :[[@LINE]]:{{.*}} if strlen(s) < len(s) [
    *s ^= 32;
}

void may_wrap(int *a, size_t n) {
  for (size_t i = 0; i + 1 < n; i++)
    a[i + 1] = 0; // CHECK: :[[@LINE]]:{{.*}} if n <= 1 || n <= len(a) [
}

void in_bytes(int *d, size_t n) {
  memset(d, 0, n * sizeof *d); // CHECK: :[[@LINE]]:{{.*}} if n <= len(d) [
}

// RUN: numan %s --entry guarded --checks null | FileCheck %s --check-prefix=NULL
// NULL: 'a[3]' uses no null pointer if n <= 3 || 1 <= len(a) [
