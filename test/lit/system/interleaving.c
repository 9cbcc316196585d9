// What a signal handler writes can be seen at any read, and nothing else is forgotten.
// RUN: numan --verify %s
#include <signal.h>
#include <stdlib.h>
#include <string.h>

static int table[4], small, large, atExit, untouched = 3;
static struct {
  int stop, count;
} state;
static char note[4] = "ab";

static void onSignal(int number) {
  small = number & 3;
  large = 4;
  state.stop = number;
  note[2] = note[3] = 'c';
}

static void onFatalSignal(int number) {
  atExit = 9;
  _Exit(1);
}

int main(int argc, char **argv) {
  struct sigaction action = {.sa_handler = onSignal}, old;
  sigaction(SIGUSR1, &action, &old);
  signal(SIGTERM, onFatalSignal);
  small = 0, large = 0, state.stop = 0, state.count = 0;
  table[small] = table[untouched]; // expected-safe 2
  table[state.count] = table[atExit]; // expected-safe 2
  table[state.stop] = 0; // expected-warning
  if (large < 4)
    table[large] = 0; // expected-warning
  int copy = large;
  if (copy < 4)
    table[copy] = 0; // expected-safe
  note[2] = 0;
  return strlen(note); // expected-warning
}
