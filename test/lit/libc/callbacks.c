// Comparators run on the elements of their array, any number of times.
// RUN: %verify
// RUN: %real-runs
#include "cases.h"

static int compare(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

GOOD(sorted) {
  int order[4] = {3, 1, 2, 0}, cells[4];
  qsort(order, 4, sizeof *order, compare);
  cells[order[0]] = 0;
}

BAD(sortingMovesElements) {
  int order[2] = {1, 0};
  qsort(order, 2, sizeof *order, compare);
  assert(order[0] == 1); // expected-warning
}

GOOD(searchedOnTheHeap) {
  int count = between(1, 50), key = 0, *cells = calloc(count, sizeof *cells);
  if (!cells)
    return;
  qsort(cells, count, sizeof *cells, compare);
  int *found = bsearch(&key, cells, count, sizeof *cells, compare);
  if (found)
    *found = 1;
}

static int compareWide(const void *a, const void *b) {
  return *(const long long *)a < 0; // expected-error
}

BAD(comparatorReadsTooMuch) {
  int cells[3] = {1, 2, 3};
  qsort(cells, 3, sizeof *cells, compareWide);
  bsearch(cells + 2, cells, 3, sizeof *cells, compareWide);
}

static int comparisons;
static int countAndCompare(const void *a, const void *b) { return ++comparisons, 0; }

BAD(comparatorRunsOften) {
  int cells[8] = {0};
  comparisons = 0;
  qsort(cells, 8, sizeof *cells, countAndCompare);
  assert(comparisons < 5); // expected-warning
}

static void atEnd(void) {
  char cells[2];
  cells[between(0, 2)] = 0; // expected-warning
}

BAD(handlerIsAnalysed) {
  atexit(atEnd);
  exit(0);
}
