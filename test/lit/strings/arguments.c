// The arguments of main are strings of any length.
// RUN: %verify
#include "cases.h"

static char *duplicate(const char *text) {
  char *copy = malloc(strlen(text) + 1);
  return copy ? strcpy(copy, text) : NULL;
}

int main(int argc, char **argv) {
  char name[16];
  for (int index = 1; index < argc; ++index) {
    printf("%s\n", argv[index]);
    snprintf(name, sizeof name, "%s", argv[index]);
    const char *argument = argv[index];
    if (strlen(argument) < sizeof name)
      strcpy(name, argument);
    const size_t length = strlen(argv[index]);
    argument = argv[index - 1];
    if (length < sizeof name)
      strcpy(name, argument); // expected-warning
    char *other = argv[index];
    if (strlen(other) < sizeof name) {
      other = argv[0];
      strcpy(name, other); // expected-warning
    }
    free(duplicate(argument));
  }
  if (argc < 2)
    return 1;
  for (const char *at = argv[1]; *at; ++at)
    putchar(*at);
  free(duplicate(argv[1]));
  if (strlen(argv[1]) < sizeof name)
    strcpy(name, argv[1]);
  strcpy(name, argv[0]); // expected-warning
}
