// Reads a link from a file.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct node { struct node *next; long key[4]; }; struct list { struct node *head; };
long first(struct list *l) { return l->head ? l->head->key[3] : 0; } // fails
void load(struct list *l, const void *saved) { memcpy(l, saved, sizeof *l); }
