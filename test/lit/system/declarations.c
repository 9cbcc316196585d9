// What the declaration of a function without a body says.
// RUN: numan --verify %s
// RUN: exits 1 numan %s | FileCheck %s
// CHECK-DAG: 'show' is assumed not to write through its pointers to 'const'
// CHECK-DAG: 'take' is assumed to return a new object
struct view {
  int count, *cells;
};
int any(void);
void show(const struct view *view), both(const int *from, int *to);
void peek(int *cell) __attribute__((access(read_only, 1)));
void *take(unsigned long count, unsigned long size) __attribute__((alloc_size(1, 2), returns_nonnull));
char *fresh(void) __attribute__((malloc));

static char *bytes(unsigned long count) { return take(count, 1); }

int main(void) {
  int cell = 0, table[2] = {0}, other = 1;
  struct view view = {1, &cell};
  show(&view);
  table[view.count] = 0; // expected-safe
  table[cell] = 0;       // expected-warning
  peek(&other);
  table[other] = 0; // expected-safe
  both(&other, &other);
  table[other] = 0; // expected-warning

  char *small = bytes(2), *large = bytes(9), *unsized = fresh();
  large[8] = small[1] = 1; // expected-safe 2
  unsized[0] = 7;          // expected-warning
  table[small[1]] = 0;     // expected-safe 2
  if (any())
    small[2] = 0; // expected-error

  int hidden = 1;
  __asm__ volatile("" : "+r"(hidden));
  table[hidden] = 0; // expected-safe
  __asm__ volatile("" : "=r"(hidden));
  return table[hidden]; // expected-warning
}
