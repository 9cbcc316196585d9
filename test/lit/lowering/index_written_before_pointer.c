// In `index[pointer]`, Clang evaluates the index first.

// RUN: numan --verify %s

static int table[4], at = 4;
static int *rewound(void) {
  at = 0;
  return table;
}
int main(void) {
  return at[rewound()]; // expected-error
}
