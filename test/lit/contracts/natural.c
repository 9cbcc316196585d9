// Common loops get the contract that a programmer would write, and no stronger one.

// RUN: numan %s --contracts | grep ' contract: ' | FileCheck %s
// RUN: exits 1 numan %s --strict

// A check keeps its own function's requirement, whichever shard has the callers.
// RUN: numan %s --shard 1/2 -o %t.1 && numan %s --shard 2/2 -o %t.2
// RUN: numan --merge %t.1 %t.2 | cmp - <(numan %s --format json)

#include <stddef.h>

struct vec {
  int *data;
  int size;
};

// CHECK: 'fill' requires n <= len(a){{$}}
void fill(int *a, int n) {
  for (int i = 0; i < n; i++)
    a[i] = 0;
}

// CHECK: 'copy' requires n <= len(a) && n <= len(b){{$}}
void copy(int *a, const int *b, size_t n) {
  for (size_t i = 0; i < n; i++)
    a[i] = b[i];
}

// CHECK: 'reverse' requires n <= 1 || n <= len(a){{$}}
void reverse(int *a, int n) {
  for (int i = 0, j = n - 1; i < j; i++, j--) {
    int kept = a[i];
    a[i] = a[j];
    a[j] = kept;
  }
}

// CHECK: 'shift' requires n <= 0 || n < len(a){{$}}
void shift(int *a, int n) {
  for (int i = n; i >= 1; i--)
    a[i] = a[i - 1];
}

// CHECK: 'stride' requires 2*n <= len(a) + 1{{$}}
void stride(int *a, int n) {
  for (int i = 0; i < n; i++)
    a[2 * i] = 0;
}

// CHECK: 'walk' requires n <= len(a){{$}}
void walk(int *a, int n) {
  while (n-- > 0)
    *a++ = 0;
}

// A negative count may take the end round the address space.
// CHECK: 'walk_to_end' requires n >= 0 && n <= len(a){{$}}
void walk_to_end(int *a, int n) {
  for (int *end = a + n; a < end; a++)
    *a = 0;
}

// CHECK: 'search' requires n <= len(a){{$}}
int search(const int *a, int n, int key) {
  int low = 0, high = n - 1;
  while (low <= high) {
    int middle = low + (high - low) / 2;
    if (a[middle] == key)
      return middle;
    if (a[middle] < key)
      low = middle + 1;
    else
      high = middle - 1;
  }
  return -1;
}

// CHECK: 'copy_string' requires strlen(s) < len(d) && strlen(s) < len(s){{$}}
void copy_string(char *d, const char *s) {
  while ((*d++ = *s++) != 0) {
  }
}

// CHECK: 'clear' requires 1 <= len(v) && v->size <= len(v->data){{$}}
void clear(struct vec *v) {
  for (int i = 0; i < v->size; i++)
    v->data[i] = 0;
}

// CHECK: 'matrix' requires n <= 0 || m*n <= len(a){{$}}
void matrix(int *a, int m, int n) {
  for (int i = 0; i < m; i++)
    for (int j = 0; j < n; j++)
      a[i * n + j] = 0;
}

// CHECK: 'both' requires m <= len(a) && 2*n <= len(b) + 1{{$}}
void both(int *a, int m, int *b, int n) {
  fill(a, m);
  stride(b, n);
}
