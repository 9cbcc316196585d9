// RUN: numan --verify %s

extern int __VERIFIER_nondet_int(void);
static const unsigned char lane_of[8] = {0, 2, 1, 1, 0, 2, 2, 0};
static const unsigned char mistyped[8] = {0, 2, 1, 1, 0, 3, 2, 0};
int main(void) {
  int traffic[3] = {0};
  int key = __VERIFIER_nondet_int() & 7;
  int lane = lane_of[key]; // expected-safe
  traffic[lane] = 1; // expected-safe
  lane = mistyped[key]; // expected-safe
  traffic[lane] = 2; // expected-warning
  return 0;
}
