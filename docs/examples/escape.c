#include <stdio.h>
#include <stdlib.h>

/* Copies n characters of input, with a backslash before each quote. */
static char *escape(int n) {
  char *out = malloc(2 * n);
  if (!out)
    return NULL;
  int j = 0;
  for (int i = 0; i < n; i++) {
    int c = getchar();
    if (c == '"')
      out[j++] = '\\';
    out[j++] = (char)c;
  }
  out[j] = '\0';
  return out;
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 80;
  if (n >= 1 && n <= 1000)
    free(escape(n));
  return 0;
}
