// The other file defines the struct without its last member.

// RUN: numan --verify %s %S/Inputs/extern_declared_larger_than_defined.c

struct config { int a, b, added; };
extern struct config config;
int main(void) {
  config.added = 1; // expected-error
  return 0;
}
