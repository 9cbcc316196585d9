// Constant tables that keep a length beside each pointer.
// RUN: numan --verify %s
#include <string.h>
unsigned __VERIFIER_nondet_uint(void);
#define ANY __VERIFIER_nondet_uint()
#define TEN(...) __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, \
                 __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__
struct list { const int *items; int count; };
static const int two[] = {1, 2}, four[] = {1, 2, 3, 4}, nine[9] = {0};
static const struct list lists[] = {TEN(TEN(TEN({two, 2}, {four, 4}, {nine + 2, 7})))};
static const struct list wrong[] = {TEN({two, 2}, {nine, 9}), {four, 5}};
static struct list changed[] = {{two, 2}, {four, 4}};
static const struct word { size_t length; const char *text; } words[] = {
    {2, "if"}, {5, "while"}, {6, "return"}, {0, 0}};
static const char *names[] = {"a", "bcd", "efghij"};
static const unsigned char lengths[] = {1, 3, 6};
static int sink;

static void by_index(unsigned k) {
  for (int i = 0; i < lists[k].count; i++)
    sink = lists[k].items[i]; // expected-safe
}

static void through_pointer(const struct list *list) {
  for (int i = 0; i < list->count; i++)
    sink = list->items[i]; // expected-safe
}

static void copied(unsigned k) {
  struct list list = lists[k];
  sink = list.items[list.count - 1]; // expected-safe
}

static void keywords(unsigned k) {
  char out[8];
  const struct word *word = &words[k];
  if (word->text)
    memcpy(out, word->text, word->length + 1); // expected-safe
}

static void parallel(unsigned k) {
  sink = names[k][lengths[k]]; // expected-safe
}

static void near_misses(unsigned k, unsigned other) {
  sink = lists[k].items[lists[other].count - 1]; // expected-warning
  for (int i = 0; i <= lists[other].count; i++)
    sink = lists[other].items[i];        // expected-warning
  sink = wrong[k].items[wrong[k].count - 1]; // expected-warning
  sink = names[k % 3][lengths[other % 3]];   // expected-warning
  changed[0].count = 3;
  sink = changed[k % 2].items[changed[k % 2].count - 1]; // expected-warning
}

static void mixed(const struct list *list) {
  sink = list->items[list->count - 1]; // expected-warning
}

int main(void) {
  by_index(ANY % 3000);
  through_pointer(&lists[ANY % 3000]);
  copied(ANY % 3000);
  keywords(ANY % 4);
  parallel(ANY % 3);
  mixed(ANY ? &lists[ANY % 3000] : &wrong[ANY % 21]);
  near_misses(ANY % 21, ANY % 21);
}
