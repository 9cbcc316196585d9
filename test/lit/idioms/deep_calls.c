// A length that is handed down many calls still bounds the innermost loop.
// RUN: numan --verify --domain poly %s
// expected-no-diagnostics
extern int __VERIFIER_nondet_int(void);

#define LEVEL(name, next) \
  static void name(int n) { \
    char row[n + 1]; \
    next(n); \
    for (int i = 0; i < 1; i++) \
      row[i] = (char)n; \
  }

static void innermost(int n) {
  char out[2 * n + 1];
  for (int i = 0, used = 0; i < n; i++, used += 1 + (__VERIFIER_nondet_int() & 1))
    out[used + 1] = 0;
}
LEVEL(level0, innermost)
LEVEL(level1, level0)
LEVEL(level2, level1)
LEVEL(level3, level2)
LEVEL(level4, level3)
LEVEL(level5, level4)
LEVEL(level6, level5)
LEVEL(level7, level6)
LEVEL(level8, level7)
LEVEL(level9, level8)

int main(void) {
  level9(__VERIFIER_nondet_int() & 1023);
  return 0;
}
