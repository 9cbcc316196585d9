// Runs each case of cases.h on a few inputs, in a process of its own, and checks its label.
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static struct {
  const char *name;
  void (*run)(void);
  int isBad;
} cases[256];
static unsigned caseCount, round, drawn;

void addCase(const char *name, void (*run)(void), int isBad) {
  cases[caseCount].name = name;
  cases[caseCount].run = run;
  cases[caseCount++].isBad = isBad;
}

const char *__asan_default_options(void) {
  return "detect_leaks=0:symbolize=0:allocator_may_return_null=1:strict_string_checks=1";
}

int __VERIFIER_nondet_int(void) {
  static const int values[] = {INT_MAX, 0, 7, INT_MIN, 1, 40};
  return values[(round + drawn++) % COUNT(values)];
}

static const char *const lines[] = {"", "\n", "ab:cd ef,12\n", "-2147483648 7 x", NULL, "\0z\n"};

static void feedInput(void) {
  int ends[2];
  char longLine[400];
  memset(longLine, 'x', sizeof longLine);
  const char *line = lines[round];
  size_t length = !line ? sizeof longLine : round + 1 == COUNT(lines) ? 3 : strlen(line);
  if (pipe(ends) || write(ends[1], line ? line : longLine, length) < 0)
    abort();
  close(ends[1]);
  dup2(ends[0], STDIN_FILENO);
}

static int fails(void (*run)(void)) {
  int status = 0;
  if (fork() == 0) {
    feedInput();
    freopen("/dev/null", "w", stdout);
    freopen("/dev/null", "w", stderr);
    run();
    _exit(0);
  }
  wait(&status);
  return status != 0;
}

int main(void) {
  int mislabelled = caseCount == 0;
  for (unsigned index = 0; index < caseCount; ++index) {
    int failed = 0;
    for (round = 0; round < COUNT(lines) && !failed; ++round)
      failed = fails(cases[index].run);
    if (failed != cases[index].isBad) {
      fprintf(stderr, "%s %s\n", cases[index].name, failed ? "fails" : "never fails");
      mislabelled = 1;
    }
  }
  return mislabelled;
}
