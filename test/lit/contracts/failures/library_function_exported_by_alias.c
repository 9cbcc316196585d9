// A library. The alias exports the private function.
// Broken by: get(4)

// RUN: numan --verify %s

static int table[4];

static int get_impl(int i) {
  return table[i]; // expected-warning
}

int get(int) __attribute__((alias("get_impl")));

int first(void) { return get_impl(0); }
