// The variable ends with its block, although only its cleanup function ever had its address.

// RUN: numan --verify %s --checks all

static int *last;
static void remember(int *p) { last = p; }
int main(void) {
  {
    int x __attribute__((cleanup(remember))) = 1;
  }
  return *last; // expected-error
}
