// Nothing makes the caller of main give it two arguments. Run this with none.

// RUN: numan --verify %s

int main(int argc, char *argv[static 3]) {
  return 10 / (argc - 1); // expected-warning
}
