// Clang reads a struct argument at the call, after the other arguments have been evaluated.

// RUN: numan --verify %s

struct cursor { int at, end; };
static struct cursor cursor;
static int table[4];
static int advance(void) { return cursor.at = 9; }
static int look(struct cursor c, int unused) {
  return table[c.at]; // expected-error
}
int main(void) { return look(cursor, advance()); }
