// Links the head of the list as if it were a node.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct node { struct node *next; long key[4]; }; struct list { struct node *head; };
long first(struct list *l) { return l->head ? l->head->key[3] : 0; } // fails
void clear(struct list *l) { l->head = (struct node *)&l->head; }
