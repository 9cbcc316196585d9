// Devices, handlers and volatile objects on a bare-metal target.
// RUN: numan --verify --checks bounds,null --target=thumbv7m-none-eabi %s
// RUN: exits 1 numan --target=thumbv7m-none-eabi --device-memory 0x40000000-0x40000fff %s | FileCheck %s
// RUN: exits 2 numan --device-memory 9-1 %s 2>&1 | FileCheck %s --check-prefix=RANGE
// RUN: exits 2 numan --target=thumbv7m-none-eabi %s -- -nostdinc -include stdio.h 2>&1 | FileCheck %s --check-prefix=HEADER
// RANGE: two addresses in order
// HEADER: name its headers with -isystem
struct port {
  volatile unsigned in, out, alternate[2];
};
enum small { only };
_Static_assert(sizeof(enum small) == 1, "as with arm-none-eabi-gcc");

static unsigned char table[4], own, shared;
static volatile unsigned char filled[2];

static void set(struct port *port) {
  port->out = 1; // expected-safe 2
  // CHECK: :[[@LINE-1]]:3: warning: 'port->out'
}

void SysTick_Handler(void) {
  if (own < 4)
    table[own] = 0; // expected-safe 2
  own++;
  shared = 4;
}

static void onEdge(void) {
  if (shared < 4)
    table[shared] = 0; // expected-warning
}
__attribute__((used)) static void (*const vectors[])(void) = {onEdge};

int main(void) {
  struct port *first = (struct port *)0x40000000, *absent = 0;
  set(first);
  set((struct port *)0x40001000);
  first->alternate[first->in & 1] = 0; // expected-safe 4
  first->alternate[first->in & 3] = 0; // expected-warning
  unsigned char copy[2];
  __builtin_memcpy(copy, (void *)filled, sizeof copy);
  table[copy[0]] = 0; // expected-warning
  if (first->in)
    absent->out = 1; // expected-error
}
