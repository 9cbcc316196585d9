// Writes a member of the larger struct that starts with the one it was given.
struct base { long kind; }; struct st { struct base base; unsigned top; int a[5]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
void base_next(struct base *b) { struct st *s = (struct st *)b; s->top += 6; }
