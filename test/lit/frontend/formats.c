// A file gives the same verdicts as C, preprocessed, and as LLVM IR in both forms.
// RUN: clang -E %s -o %t.i && clang -g -S -emit-llvm %s -o %t.ll && clang -g -c -emit-llvm %s -o %t.bc
// RUN: exits 1 numan %s | FileCheck %s --implicit-check-not=warning: --implicit-check-not=error:
// RUN: exits 1 numan %t.i | FileCheck %s --implicit-check-not=warning: --implicit-check-not=error:
// RUN: exits 1 numan %t.ll | FileCheck %s --implicit-check-not=warning: --implicit-check-not=error:
// RUN: exits 1 numan %t.bc | FileCheck %s --implicit-check-not=warning: --implicit-check-not=error:
#include <assert.h>
int __VERIFIER_nondet_int(void);
struct meter { short sample[5]; short limit; } meter;
int main(void) {
  int k = 0;
  while (k < 5 && __VERIFIER_nondet_int())
    meter.sample[k++] = 1;
  assert(k == 0 || (k > 0 && k <= 5));
  return meter.sample[k];
  // CHECK: formats.c:[[@LINE-1]]:{{[0-9]+}}: warning: {{.*}}[bounds]
}
