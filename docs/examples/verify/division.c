// RUN: numan --verify %s
int read_count(void);

int main(void) {
  int count = read_count();
  if (count < 0)
    return 0;
  // expected-warning@+1 {{[div-zero]}}
  int share = 1000 / count;
  return share / count; // expected-safe
}
