// numan.h is found without a flag, and an ordinary compiler makes no code of it.
// RUN: numan --emit-cfg %s | FileCheck %s
// RUN: clang -Wall -Wextra -Werror -I%root/frontend/share -S -emit-llvm %s -o - | not grep 'call '
#include <numan.h>
int last(const int *a, int n) numan_requires(n <= numan_len(a)) {
  // CHECK: requires {{.*}} // n <= len(a)
  numan_assume(n > 0);
  // CHECK: assume 0 < n
  numan_assert(numan_len(a) > 0);
  // CHECK: assert 0 < (bytes_left.i64(a) / 4)
  return a[n - 1];
}
