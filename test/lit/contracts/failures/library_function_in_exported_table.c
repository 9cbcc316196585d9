// A library. A private function that callers reach through an exported table is an entry too.
// Broken by: plugin.lookup()

// RUN: numan --verify %s

struct operations {
  int (*lookup)(void);
};

static int table[4];

static int lookup(void) {
  int i = 4;
  return table[i]; // expected-error
}

const struct operations plugin = {lookup};

int plugin_version(void) { return 1; }
