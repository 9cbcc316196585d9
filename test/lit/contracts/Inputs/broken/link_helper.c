// Links an object whose size a helper is told.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct node { struct node *next; long key[4]; }; struct list { struct node *head; };
long first(struct list *l) { return l->head ? l->head->key[3] : 0; } // fails
static void *get(size_t n) { return calloc(1, n); }
static void *part(unsigned n) { void *p = get(8 + n % 64); return p; }
static void *some(struct list *l) { return part((uintptr_t)l >> 40 & 8); }
void add(struct list *l) { l->head = some(l); }
