// For Windows, Clang evaluates arguments from the right.

// RUN: numan --verify --target x86_64-pc-windows-msvc %s

static int at, table[4];
static int advance(void) { return at = 9; }
static int look(int index, int unused) {
  return table[index]; // expected-error
}
int main(void) { return look(at, advance()); }
