// A transparent union is passed as its first member, which is how the other file takes it.

// RUN: numan --verify %s %S/Inputs/transparent_union_defined_with_pointer.c

typedef union { int *i; long *l; } any __attribute__((transparent_union));
void set(any where);
int main(void) {
  int table[2] = {0}, at = 0;
  set(&at);
  return table[at]; // expected-error
}
