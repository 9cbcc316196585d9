// Runs a program's signal handler and threads between its statements, in a seeded order. They are
// real ones, but only one thread runs at a time.
#include "runtime.h"

#include <pthread.h>
#include <semaphore.h>
#include <signal.h>

enum { most_threads = 8 };

static struct thread {
  sem_t turn;
  void *(*start)(void *);
  void *argument;
  _Bool has_ended;
} threads[most_threads];
static int thread_count = 1, running;
static _Bool has_handler;

static void switch_to(int next) {
  struct thread *own = &threads[running];
  if (next == running || threads[next].has_ended)
    return;
  running = next;
  sem_post(&threads[next].turn);
  if (!own->has_ended)
    sem_wait(&own->turn);
}

static void *run_thread(void *given) {
  struct thread *own = given;
  sem_wait(&own->turn);
  own->start(own->argument);
  own->has_ended = 1;
  switch_to(0);
  return 0;
}

void start_thread(void *(*start)(void *), void *argument) {
  if (thread_count == 1)
    sem_init(&threads[0].turn, 0, 0);
  struct thread *own = &threads[thread_count++];
  *own = (struct thread){.start = start, .argument = argument};
  sem_init(&own->turn, 0, 0);
  pthread_t id;
  if (pthread_create(&id, 0, run_thread, own) != 0)
    stop("S");
}

void install_handler(void (*handler)(int)) {
  signal(SIGUSR1, handler);
  has_handler = 1;
}

void interleave(unsigned (*next_random)(void)) {
  static _Bool is_in_handler;
  if (has_handler && !is_in_handler && next_random() % 3 == 0) {
    is_in_handler = 1;
    raise(SIGUSR1);
    is_in_handler = 0;
  }
  if (thread_count > 1 && next_random() % 2 == 0)
    switch_to(next_random() % thread_count);
}
