// Sets a member of a struct that comes as a variable argument.
#include <stdlib.h>
#include <string.h>
#include <stdio.h>
#include <setjmp.h>
struct st { unsigned top; int a[4]; };
void st_init(struct st *s) { s->top = 0; }
int st_get(struct st *s) { return s->a[s->top]; } // fails
#include <stdarg.h>
void st_set(int n, ...) { va_list l; va_start(l, n); va_arg(l, struct st *)->top = n; va_end(l); }
