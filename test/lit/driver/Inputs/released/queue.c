int next_slot(void);
static int slots[8];
int peek(void) { return slots[next_slot()]; }
int share(int total) { return total / next_slot(); }
void fill(int *a, int n) {
  for (int i = 0; i < n; i++)
    a[i] = slots[LAST];
}
