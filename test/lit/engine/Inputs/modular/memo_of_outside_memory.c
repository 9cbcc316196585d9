// A remembered load from a library's own memory outlives a call that changes it.
int *counter(void);
void tick(void);
int main(void) {
  int a[4] = {0};
  int *p = counter();
  if (*p < 0 || *p > 3)
    return 0;
  tick();
  return a[*p]; // fails
}
