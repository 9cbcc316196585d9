// The models of posix.models, against real calls: what they promise, and the overruns they catch.
// RUN: %verify
// RUN: %real-runs
#define _GNU_SOURCE
#include "cases.h"
#include <arpa/inet.h>
#include <dirent.h>
#include <fcntl.h>
#include <getopt.h>
#include <libgen.h>
#include <locale.h>
#include <netdb.h>
#include <poll.h>
#include <pthread.h>
#include <pwd.h>
#include <signal.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <sys/utsname.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>
#include <wchar.h>

#define PAIR(ends)                                                                                 \
  int ends[2];                                                                                     \
  if (socketpair(AF_UNIX, SOCK_DGRAM, 0, ends) != 0 || write(ends[1], "0123456789", 10) != 10)     \
  return

GOOD(pollKeepsTheRest) {
  PAIR(ends);
  struct pollfd waits[2] = {{ends[0], POLLIN}, {ends[1], POLLOUT}};
  int ready = poll(waits, 2, 0);
  assert(ready >= -1 && ready <= 2 && waits[0].events == POLLIN);
}
BAD(pollWritesEvents) {
  PAIR(ends);
  struct pollfd wait = {ends[0], POLLIN};
  poll(&wait, 1, 0);
  assert(wait.revents == 0); // expected-warning
}
BAD(pollPastTheArray) {
  struct pollfd waits[1] = {{-1}};
  poll(waits, 2, 0); // expected-warning
}
BAD(selectWritesItsSets) {
  fd_set in = {{1 << 2}};
  struct timeval soon = {0, 1};
  select(3, NULL, NULL, &in, &soon);
  assert(in.fds_bits[0] == 1 << 2); // expected-warning
}
GOOD(epollReturnsACount) {
  struct epoll_event events[4];
  int count = epoll_wait(epoll_create1(0), events, 4, 0);
  for (int i = 0; i < count; i++)
    events[i].events = 0;
}
GOOD(scatteredRead) {
  PAIR(ends);
  char head[2], tail[6];
  struct iovec parts[] = {{head, sizeof head}, {tail, sizeof tail}};
  readv(ends[0], parts, 2);
}
BAD(scatteredReadPastAPart) {
  PAIR(ends);
  char head[2], tail[6];
  struct iovec parts[] = {{head, sizeof head}, {tail, 8}};
  readv(ends[0], parts, 2); // expected-warning
}
GOOD(messageFitsItsBuffer) {
  PAIR(ends);
  char text[8];
  struct iovec part = {text, sizeof text - 1};
  struct msghdr message = {.msg_iov = &part, .msg_iovlen = 1};
  ssize_t count = recvmsg(ends[0], &message, 0);
  if (count >= 0)
    text[count] = 0;
}
BAD(optionLongerThanItsPlace) {
  PAIR(ends);
  char kind;
  socklen_t size = sizeof(int);
  getsockopt(ends[0], SOL_SOCKET, SO_TYPE, &kind, &size); // expected-error
}
GOOD(descriptorControl) {
  PAIR(ends);
  struct {
    int waiting, kept;
  } counts = {0, 3};
  ioctl(ends[0], FIONREAD, &counts.waiting);
  assert(counts.kept == 3 && fcntl(ends[0], F_GETFL) >= -1);
}
BAD(ioctlWritesItsArgument) {
  PAIR(ends);
  int waiting = 0;
  ioctl(ends[0], FIONREAD, &waiting);
  assert(waiting == 0); // expected-warning
}
GOOD(addressesAsText) {
  struct in_addr address = {any()};
  char text[INET_ADDRSTRLEN], copy[16];
  if (inet_ntop(AF_INET, &address, text, sizeof text))
    assert(strlen(text) >= 2);
  strcpy(copy, inet_ntoa(address));
}
BAD(longAddressInAShortOne) {
  struct in_addr address;
  inet_pton(AF_INET6, "::1", &address); // expected-error
}
GOOD(numericAddressList) {
  struct addrinfo hints = {.ai_family = AF_INET, .ai_flags = AI_NUMERICHOST}, *list;
  struct sockaddr_in address;
  if (getaddrinfo("127.0.0.1", NULL, &hints, &list) != 0)
    return;
  for (struct addrinfo *node = list; node; node = node->ai_next)
    memcpy(&address, node->ai_addr, node->ai_addrlen);
  freeaddrinfo(list);
}
BAD(addressListAfterItsEnd) {
  struct addrinfo hints = {.ai_flags = AI_NUMERICHOST}, *list;
  if (getaddrinfo("127.0.0.1", NULL, &hints, &list) != 0)
    return;
  freeaddrinfo(list);
  putchar(list->ai_family); // expected-warning
}
GOOD(options) {
  char first[] = "tool", second[] = "-n12", *words[] = {first, second, NULL};
  static const struct option table[] = {{"number", required_argument, NULL, 'n'}, {"all", 0, NULL, 'a'}, {0}};
  for (int option; (option = getopt_long(2, words, "an:", table, NULL)) != -1;)
    switch (option) {
    case 'n':
      assert(optarg);
    }
  assert(optind >= 1 && optind <= 2);
}
BAD(optionWithoutArgument) {
  char *words[] = {"tool", "-a", NULL};
  if (getopt(2, words, "an:") == 'a')
    puts(optarg); // expected-warning
}
BAD(optionsArePermuted) {
  char *words[] = {"tool", "a long operand", "-a", NULL}, copy[3];
  while (getopt(3, words, "a") != -1)
    continue;
  strcpy(copy, words[2]); // expected-warning
}
GOOD(entriesOfAFolder) {
  DIR *folder = opendir(".");
  char name[256];
  for (struct dirent *entry; folder && (entry = readdir(folder));)
    strcpy(name, entry->d_name);
  if (folder)
    closedir(folder);
}
BAD(entryAfterItsFolder) {
  DIR *folder = opendir(".");
  struct dirent *entry = folder ? readdir(folder) : NULL;
  if (!entry)
    return;
  closedir(folder);
  puts(entry->d_name); // expected-error
}
BAD(statusInAShortBuffer) {
  char status[16];
  stat(".", (struct stat *)status); // expected-error
}
BAD(pathInAShortBuffer) {
  char path[1];
  realpath("/", path); // expected-error
}
GOOD(paths) {
  char path[] = "/usr/lib/", folder[4096];
  puts(basename(path));
  puts(dirname(path));
  if (getcwd(folder, sizeof folder))
    folder[strlen(folder) - 1] = 0;
}
BAD(dirnameCutsItsArgument) {
  char path[] = "/usr/lib";
  dirname(path);
  assert(strlen(path) == 8); // expected-warning
}
GOOD(mapping) {
  char *page = mmap(NULL, 100, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (page != MAP_FAILED)
    page[99] = 1;
}
GOOD(times) {
  struct timespec now;
  struct tm when = {.tm_year = 100, .tm_mday = between(-400, 400)};
  char text[26], days[7];
  if (clock_gettime(CLOCK_REALTIME, &now) == 0 && ctime_r(&now.tv_sec, text))
    assert(now.tv_nsec < 1000000000 && strlen(text) >= 20);
  if (mktime(&when) != -1)
    days[when.tm_wday] = 0;
  strftime(text, sizeof text, "%H:%M", &when);
  puts(text);
}
GOOD(remainders) {
  int top = between(-99, 99);
  div_t parts = div(top, 10);
  assert(parts.rem > -10 && parts.rem < 10 && (top < 0 || parts.rem >= 0));
}
GOOD(namesOfTheSystem) {
  struct utsname name;
  struct passwd *user = getpwuid(getuid());
  char copy[sizeof name.release];
  if (uname(&name) == 0)
    strcpy(copy, name.release);
  if (user)
    puts(user->pw_dir);
  assert(strlen(localeconv()->decimal_point) >= 1);
}
BAD(wideCharactersCountedAsBytes) {
  wchar_t wide[2];
  mbstowcs(wide, "abcdef", sizeof wide); // expected-warning
}
GOOD(opaqueMembersSpareTheRest) {
  struct {
    pthread_mutex_t lock;
    int count;
    sigset_t signals;
    struct termios modes;
  } state = {PTHREAD_MUTEX_INITIALIZER, 3};
  pthread_mutex_lock(&state.lock);
  sigemptyset(&state.signals);
  tcgetattr(STDIN_FILENO, &state.modes);
  pthread_mutex_unlock(&state.lock);
  assert(state.count == 3);
}
BAD(numberedArguments) {
  char text[4];
  sprintf(text, "%2$s%1$d", 1, "abc"); // expected-error
}
GOOD(measuredBeforePrinting) {
  LINE(line, 300);
  int number = any(), length = snprintf(NULL, 0, "%s-%d", line, number);
  char *text = length < 0 ? NULL : malloc((size_t)length + 1);
  if (text)
    sprintf(text, "%s-%d", line, number);
}
BAD(measuredAnotherNumber) {
  int number = between(0, 9), length = snprintf(NULL, 0, "%d", number);
  char *text = length < 0 ? NULL : malloc((size_t)length + 1);
  number++;
  if (text)
    sprintf(text, "%d", number); // expected-warning
}
GOOD(tokensAreNotEmpty) {
  LINE(line, 64);
  for (char *token = strtok(line, " "); token; token = strtok(NULL, " "))
    assert(strlen(token) > 0);
}
BAD(tokenIsCut) {
  LINE(line, 64);
  char *token = strtok(line, " ");
  if (!token)
    return;
  token[0] = 0;
  assert(strlen(token) > 0); // expected-warning
}
BAD(settingChanges) {
  char copy[2];
  setenv("NUMAN_SETTING", "a", 1);
  const char *before = getenv("NUMAN_SETTING");
  if (!before || strlen(before) > 1)
    return;
  setenv("NUMAN_SETTING", "abc", 1);
  const char *after = getenv("NUMAN_SETTING");
  if (after)
    strcpy(copy, after); // expected-warning
}
