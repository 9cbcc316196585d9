// RUN: numan --verify %s

int main(void) {
  volatile int input = 1;
  int map[4] = {input, input, input, input}, table[10] = {0}, i = input & 3;
  if (map[i] >= 0 && map[i] < 10)
    return table[map[i]]; // expected-safe 2
  return 0;
}
