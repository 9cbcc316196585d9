// Writes that move or remove a terminator, and strings that keep theirs as one of many.
// RUN: %verify
// RUN: %real-runs
#include "cases.h"

BAD(filledToTheEnd) {
  int size = between(1, 9);
  char *text = calloc(size, 1);
  if (text)
    puts(memset(text, 'a', size)); // expected-error
}

BAD(overwritten) {
  LINE(line, 8);
  line[strlen(line)] = 'x';
  puts(line); // expected-warning
}

BAD(overwrittenByAnInt) {
  _Alignas(int) char text[4] = "abc";
  *(int *)text = any();
  puts(text); // expected-warning
}

BAD(copiedWithoutIt) {
  LINE(line, 8);
  char text[8];
  memset(text, 1, sizeof text);
  memcpy(text, line, strlen(line));
  puts(text); // expected-warning
}

BAD(overwrittenThroughAnAlias) {
  char first[4] = "a", second[4] = "b";
  memset(any() ? first : second, 'x', 4);
  puts(first); // expected-warning
}

BAD(writtenOnlySometimes) {
  char text[8] = "abcdefg";
  memset(text + 2, 0, between(0, 1));
  assert(strlen(text) == 2); // expected-warning
}

BAD(cutOffByRealloc) {
  char *text = calloc(between(2, 9), 1);
  if (!text || !(text = realloc(text, 1)))
    return;
  text[0] = 'a';
  puts(text); // expected-error
}

GOOD(list) {
  struct Node {
    char *name;
    struct Node *next;
  } *head = NULL;
  for (char line[50]; fgets(line, sizeof line, stdin);) {
    struct Node *node = malloc(sizeof *node);
    if (!node || !(node->name = strdup(line)))
      return;
    node->next = head;
    head = node;
  }
  for (; head; head = head->next)
    puts(head->name);
}

GOOD(readByCharacter) {
  char text[20], copy[20];
  int length = 0;
  for (int c; length < 19 && (c = getchar()) != EOF;)
    text[length++] = c;
  text[length] = 0;
  strcpy(copy, text);
}
