// Sets a link to a smaller object through its address.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct node { struct node *next; long key[4]; }; struct list { struct node *head; };
long first(struct list *l) { return l->head ? l->head->key[3] : 0; } // fails
static void get(void **p) { *p = calloc(1, 8); }
void add(struct list *l) { get((void **)&l->head); }
