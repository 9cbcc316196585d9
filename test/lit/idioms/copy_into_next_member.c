// The copy stays inside the struct, but runs over the member that it was given.

// RUN: numan --verify %s

#include <string.h>
struct account { char name[8]; int level; char note[32]; };
static void fill(char *to, int n) {
  for (int i = 0; i < n; i++)
    to[i] = 'x'; // expected-warning
}
int main(int argc, char **argv) {
  struct account a, b;
  memset(&a, 0, sizeof a); // expected-safe
  memcpy(&b, &a, sizeof a); // expected-safe 2
  if (argc == 2)
    strcpy(a.name, "twelve chars"); // expected-error
  if (argc == 3)
    fill(a.name, 12);
  return a.level + b.level;
}
