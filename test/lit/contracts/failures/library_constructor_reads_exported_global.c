// A library. An exported global holds any value, also when a constructor runs.
// Broken by: a constructor of the caller's that runs earlier and sets level = 4

// RUN: numan --verify %s

static int table[4];
int level;

__attribute__((constructor)) static void start(void) {
  table[level] = 1; // expected-warning
}

int version(void) { return 1; }
