// Suppressions, baselines and --verify decide the exit status.

// RUN: rm -rf %t && split-file %s %t && cd %t
// RUN: exits 1 numan a.c --format json -o old.json
// RUN: numan a.c --baseline old.json | FileCheck %s --check-prefix=KNOWN --implicit-check-not=warning:
// KNOWN: a.c:7:{{.*}}unused suppression: its line has no 'bounds' alarm
// KNOWN: 3 checks: 1 safe, 2 warnings (1 suppressed, 1 in the baseline)
// RUN: exits 1 numan a.c --baseline old.json --strict
// RUN: numan a.c --verify | grep -x '2 expectations, 0 mismatches'

// RUN: sed -i 's|^  // More.*|\n\n  a[any() % 9] = 1;|' a.c
// RUN: exits 1 numan a.c --baseline old.json | FileCheck %s --check-prefix=NEW --implicit-check-not=warning:
// NEW: a.c:6:3: warning: 'a[any() % 9]' may be out of bounds
// RUN: exits 1 numan a.c --verify | grep "a.c:6:3: error: 'warning' seen but not expected"

// The annotated source is still the same program.
// RUN: exits 1 numan a.c --annotate -o annotated.c
// RUN: grep -F '/* exit invariant:' annotated.c
// RUN: diff <(clang -E -P a.c | tr -d ' \n') <(clang -E -P annotated.c | tr -d ' \n')

//--- a.c
int any(void);
int main(void) {
  int a[4];
  // More code goes here.
  a[any()] = 0; // expected-warning {{may be out of bounds}}
  a[any()] = 2; // numan: ignore[bounds] the caller checks it
  a[3] = 3;     // expected-safe numan: ignore[bounds]
  return 0;
}
