// Each element of a growing array owns a buffer and its length.

// RUN: numan --verify %s

#include <stdlib.h>
#include <string.h>
extern int __VERIFIER_nondet_int(void);
struct row { int length; char *text; };
static struct { int count; struct row *rows; } page;
static void add_row(int length) {
  page.rows = realloc(page.rows, sizeof(struct row) * (page.count + 1));
  if (!page.rows) exit(1);
  struct row *row = &page.rows[page.count];
  row->text = malloc(length + 1); // expected-safe
  if (!row->text) exit(1);
  row->length = length;
  memset(row->text, ' ', length); // expected-safe
  row->text[length] = 0; // expected-safe
  page.count++;
}
static void append(struct row *row, char c) {
  if (row->length > 1000) return;
  row->text = realloc(row->text, row->length + 2);
  if (!row->text) exit(1);
  row->text[row->length++] = c; // expected-safe 2
  row->text[row->length] = 0; // expected-safe 2
}
int main(void) {
  int sum = 0;
  while (page.count < 1000 && __VERIFIER_nondet_int() % 16) {
    int n = __VERIFIER_nondet_int();
    if (n >= 0 && n < 80) add_row(n);
    int at = __VERIFIER_nondet_int();
    if (at >= 0 && at < page.count) append(&page.rows[at], 'x');
  }
  for (int r = 0; r < page.count; r++)
    for (int c = 0; c <= page.rows[r].length; c++) // expected-safe
      sum += page.rows[r].text[c]; // expected-safe
  if (page.count > 0)
    sum += page.rows[0].text[page.rows[0].length + 1]; // expected-warning
  return sum;
}
