// Copying and joining strings, with and without room for the terminator.
// RUN: %verify
// RUN: %real-runs
#include "cases.h"

GOOD(exactCopy) {
  LINE(line, 80);
  char *copy = malloc(strlen(line) + 1);
  if (copy)
    puts(strcpy(copy, line));
}

BAD(noRoomForTheTerminator) {
  LINE(line, 80);
  char *copy = malloc(strlen(line));
  if (copy)
    strcpy(copy, line); // expected-error
}

GOOD(guardedCopy) {
  LINE(line, 80);
  char text[10];
  if (strlen(line) < sizeof text)
    strcpy(text, line);
}

BAD(guardOffByOne) {
  LINE(line, 11);
  char text[10];
  if (strlen(line) <= sizeof text)
    strcpy(text, line); // expected-warning
}

GOOD(cutAndTerminated) {
  LINE(line, 80);
  char text[10], zeroed[10] = "";
  strncpy(text, line, sizeof text - 1);
  text[sizeof text - 1] = 0;
  strncpy(zeroed, line, sizeof zeroed - 1);
  assert(strlen(text) + strlen(zeroed) <= 18);
}

BAD(cutOnly) {
  LINE(line, 80);
  char text[10];
  strncpy(text, line, sizeof text);
  puts(text); // expected-warning
}

GOOD(prefixOnTheHeap) {
  LINE(line, 80);
  int length = between(0, 40);
  char *zeroed = calloc(length + 1, 1), *copy = malloc(strlen(line) + 1);
  if (!zeroed || !copy)
    return;
  puts(strncpy(zeroed, line, length));
  puts(memcpy(copy, line, strlen(line) + 1));
}

GOOD(concatenated) {
  LINE(head, 30);
  LINE(tail, 30);
  char *both = malloc(strlen(head) + strlen(tail) + 2);
  if (!both)
    return;
  strcpy(both, head);
  strcat(both, "/");
  strcat(both, tail);
  assert(strlen(both) == strlen(head) + strlen(tail) + 1);
}

GOOD(appendedWithinBounds) {
  LINE(line, 80);
  char text[16] = "name: ";
  strncat(text, line, sizeof text - strlen(text) - 1);
  strncat(text, line, sizeof text - strlen(text) - 1);
}

BAD(appendedOneTooMany) {
  LINE(line, 80);
  char text[16] = "name: ";
  strncat(text, line, sizeof text - strlen(text)); // expected-warning
}

GOOD(appendedInALoop) {
  char text[32] = "";
  for (int rounds = between(0, 40); rounds > 0; --rounds)
    if (strlen(text) + 3 < sizeof text)
      strcat(text, "abc");
}

GOOD(fieldsOfARecord) {
  struct {
    char first[8], last[8];
    int age;
  } person = {.age = 3};
  strcpy(person.last, "Doe");
  strcpy(person.first, any() ? "Jo" : "Joanna");
  assert(strlen(person.last) == 3 && strlen(person.first) < 7 && person.age == 3);
}

GOOD(equalStringsAreAsLong) {
  LINE(line, 80);
  char text[5];
  if (strcmp(line, "quit") == 0)
    strcpy(text, line);
  if (strncmp(line, "ab:", 3) == 0)
    puts(line + 3);
}

BAD(equalPrefixesAreNot) {
  LINE(line, 80);
  char text[4];
  if (strncmp(line, "ab:", 3) == 0)
    strcpy(text, line); // expected-warning
}
