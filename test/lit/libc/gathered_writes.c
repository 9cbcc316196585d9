// An address that is sent out in a gathered write may be read back and written through.
// RUN: numan --verify %s
// RUN: NUMAN_BUDGET_DIVISOR=500 numan --verify --effort 0 %s
#include <sys/socket.h>
#include <sys/uio.h>
#include <unistd.h>
static int slots[4], written, messaged, kept;

int main(void) {
  int *first = &written, *second = &messaged, *got;
  struct iovec parts[] = {{&first, sizeof first}}, others[] = {{&second, sizeof second}};
  writev(1, parts, 1);
  sendmsg(1, &(struct msghdr){.msg_iov = others, .msg_iovlen = 1}, 0);
  if (read(0, &got, sizeof got) != sizeof got)
    return 0;
  *got = 9;              // expected-warning
  slots[kept] = 0;       // expected-safe
  slots[written] = 0;    // expected-warning
  slots[messaged] = 0;   // expected-warning
}
