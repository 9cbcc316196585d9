int main(void) {
  int samples[64], count = 0;
  for (int i = 1; i < 64; i += 4) {
    samples[i + 2] = count;
    count++;
  }
  return 100 / count;
}
