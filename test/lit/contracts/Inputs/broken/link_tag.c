// Computes a link as a number.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct node { struct node *next; long key[4]; }; struct list { struct node *head; };
long first(struct list *l) { return l->head ? l->head->key[3] : 0; } // fails
void mark(struct list *l) { l->head = (struct node *)((uintptr_t)l->head + 8); }
