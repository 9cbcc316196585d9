// Fortified, undeclared and lookalike functions.
// RUN: %verify -std=gnu89
int any(void);
int send(int message);

void fortified(void) {
  char text[4];
  __builtin___sprintf_chk(text, 1, sizeof text, "%d", 123);
  __builtin___strcpy_chk(text, "abc", sizeof text);
  __builtin___memcpy_chk(text, "abcde", 5, sizeof text); // expected-error
}

void undeclaredExit(void) {
  char cells[4];
  int index = any();
  if (index < 0)
    exit(1);
  if (index > 3)
    abort();
  cells[index] = 0;
}

void notTheLibrarys(void) {
  char cells[4];
  cells[send(0) + 1] = 0; // expected-warning
}
