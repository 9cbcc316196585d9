// Loops and searches that stop at the terminator.
// RUN: %verify
// RUN: %real-runs
#include "cases.h"

GOOD(byPointer) {
  LINE(line, 80);
  const char *end = line;
  while (*end)
    ++end;
  assert(end - line == strlen(line));
}

GOOD(byIndex) {
  LINE(line, 80);
  char copy[80];
  int index = 0;
  for (; line[index] != '\0'; ++index)
    copy[index] = line[index];
  copy[index] = '\0';
  puts(copy);
}

GOOD(byCharacter) {
  LINE(line, 80);
  char copy[80], *to = copy, c;
  for (const char *from = line; (c = *from++);)
    if (c != ' ')
      *to++ = c;
  *to = 0;
}

GOOD(byAssignment) {
  LINE(line, 80);
  char *copy = malloc(strlen(line) + 1);
  if (copy)
    for (char *to = copy, *from = line; (*to++ = *from++);)
      ;
}

GOOD(byLength) {
  LINE(line, 80);
  for (size_t index = 0; index < strlen(line); ++index)
    line[index] = '*';
  size_t length = strlen(line);
  while (length > 0 && line[length - 1] == '\n')
    line[--length] = 0;
}

GOOD(changedInPlace) {
  LINE(line, 80);
  for (char *at = line; *at; ++at)
    if (*at >= 'a' && *at <= 'z')
      *at -= 32;
  puts(line);
}

BAD(stepsOverTheTerminator) {
  LINE(line, 80);
  for (const char *at = line; *at; at += 2) // expected-warning
    ;
}

BAD(looksForWhatMayBeMissing) {
  LINE(line, 80);
  for (const char *at = line; *at != ':'; ++at) // expected-warning
    ;
}

GOOD(searched) {
  LINE(line, 80);
  line[strcspn(line, "\n")] = 0;
  char *colon = strchr(line, ':'), *word = strstr(line, "cd ");
  if (word)
    puts(word + 3);
  if (colon) {
    *colon = 0;
    puts(line);
    puts(colon + 1);
  }
}

BAD(searchMayFail) {
  LINE(line, 80);
  *strchr(line, ':') = 0; // expected-warning
}

GOOD(tokens) {
  LINE(line, 80);
  char copy[80];
  for (char *token = strtok(line, " ,"); token; token = strtok(NULL, " ,"))
    strcpy(copy, token);
}

GOOD(reentrantTokens) {
  LINE(line, 80);
  char *rest;
  for (char *token = strtok_r(line, " ", &rest); token; token = strtok_r(NULL, " ", &rest))
    puts(token);
}

BAD(tokensAreLong) {
  LINE(line, 80);
  char copy[8], *token = strtok(line, " ");
  if (token)
    strcpy(copy, token); // expected-warning
}

BAD(tokensCutTheString) {
  char text[] = "a b";
  strtok(text, " ");
  assert(strlen(text) == 3); // expected-warning
}

GOOD(fields) {
  LINE(line, 80);
  for (char *rest = line, *field; (field = strsep(&rest, ":"));)
    puts(field);
}

GOOD(lookingAhead) {
  LINE(line, 40);
  if (line[0] == '-' && line[1] == '-')
    puts(line + 2);
  if (strlen(line) >= 5)
    puts(line + 5);
  for (const char *at = line; *at; ++at)
    if (*at == '\\' && at[1])
      ++at;
}

GOOD(twoAtOnce) {
  LINE(first, 40);
  LINE(second, 40);
  for (const char *a = first, *b = second; *a && *a == *b; ++a)
    ++b;
  puts(any() ? first : second);
}

GOOD(tableOfNames) {
  static const char *const names[] = {"a", "bcd", "efghi"};
  for (const char *at = names[between(0, 2)]; *at; ++at)
    putchar(*at);
}

GOOD(escaped) {
  LINE(line, 40);
  char *out = malloc(2 * strlen(line) + 1);
  if (!out)
    return;
  int used = 0;
  for (int index = 0; line[index]; ++index) {
    if (line[index] == '"')
      out[used++] = '\\';
    out[used++] = line[index];
  }
  out[used] = 0;
}
