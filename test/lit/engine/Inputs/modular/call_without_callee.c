// Calls a function through a volatile pointer with one argument too many, then overruns an array.
int a[4];
volatile int big = 50;
void f(void) {}
int main(void) {
  void (*volatile q)(int) = (void (*)(int))f;
  q(1);
  return a[big]; // fails
}
