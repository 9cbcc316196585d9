// RUN: numan --verify %s
void clear(char *buffer, int n) {
  for (int i = 0; i < n; i++)
    buffer[i] = 0; // expected-conditional {{n <= len(buffer)}}
}
