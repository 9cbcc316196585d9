// A library's own writes may keep the last byte of each row's name zero.

// RUN: numan %s --verify

#include <stdio.h>
#include <string.h>

#define TABLE(rows)                                                                                \
  static struct {                                                                                  \
    int kind;                                                                                      \
    char name[12];                                                                                 \
    void *context;                                                                                 \
  } rows[8]

TABLE(printed);
void print(unsigned i, const char *s) { snprintf(printed[i % 8].name, 12, "%s", s); }
size_t printed_length(unsigned i) { return strlen(printed[i % 8].name); } // expected-safe

TABLE(copied);
void copy(unsigned i, const char *s) { strncpy(copied[i % 8].name, s, 11); }
int is_copied(unsigned i) { return strcmp(copied[i % 8].name, "x"); } // expected-safe

TABLE(moved);
static int sizes[3];
void move(unsigned i, const char *s, size_t n) {
  if (n < 12)
    memcpy(moved[i % 8].name, s, n);
  moved[i % 8].kind = 2;
}
size_t moved_length(unsigned i) { return strlen(moved[i % 8].name); } // expected-safe
int moved_size(unsigned i) { return sizes[moved[i % 8].kind]; }       // expected-safe

TABLE(spelt);
void spell(unsigned i, unsigned at, char c) { spelt[i % 8].name[at % 11] = c; }
size_t spelt_length(unsigned i) { return strlen(spelt[i % 8].name); } // expected-safe

static char title[20];
void set_title(const char *s) { strncpy(title, s, sizeof title - 1); }
size_t title_length(void) { return strlen(title); } // expected-safe

TABLE(filled);
void fill(unsigned i, const char *s) { strncpy(filled[i % 8].name, s, 12); }
size_t filled_length(unsigned i) { return strlen(filled[i % 8].name); } // expected-warning

TABLE(poked);
void poke(unsigned i, unsigned at, char c) { poked[i % 8].name[at % 12] = c; }
size_t poked_length(unsigned i) { return strlen(poked[i % 8].name); } // expected-warning

TABLE(crossed);
void cross(unsigned i) { memset(&crossed[i % 8], 'x', 16); }
size_t crossed_length(unsigned i) { return strlen(crossed[i % 8].name); } // expected-warning

TABLE(given);
char *give(unsigned i) { return strcpy(given[i % 8].name, "x"); }
size_t given_length(unsigned i) { return strlen(given[i % 8].name); } // expected-warning
