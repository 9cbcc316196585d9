// As in GCC, a function that is called before any declaration may turn out to return nothing.
// RUN: numan --verify %s
// RUN: exits 2 numan -DCONFLICT %s 2>&1 | FileCheck %s
// CHECK: called_early.c:[[@LINE+10]]:{{.*}} conflicting types for 'half'
static char row[4];
int main(void) {
  mark(3);
  clear(4);
}
void mark(int k) { row[k] = 1; }  // expected-safe
void clear(int k) { row[k] = 0; } // expected-error
#ifdef CONFLICT
int half(int);
double half(int);
#endif
