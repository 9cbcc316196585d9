// A serial port of a Cortex-M: a handler fills a ring, and the main loop gathers lines from it.
struct serial {
  volatile unsigned status, data, control;
};
#define SERIAL ((struct serial *)0x40011000u)
enum { RECEIVED = 1 << 5, SIZE = 32 };

static unsigned char ring[SIZE];
static unsigned head, tail;
static char line[16];

void USART1_IRQHandler(void) {
  unsigned next = (head + 1) % SIZE;
  if ((SERIAL->status & RECEIVED) && next != tail) {
    ring[head] = SERIAL->data;
    head = next;
  }
}

int main(void) {
  unsigned length = 0;
  SERIAL->control = RECEIVED;
  for (;;) {
    while (tail == head)
      __asm__ volatile("wfi");
    unsigned char byte = ring[tail];
    tail = (tail + 1) % SIZE;
    if (length < sizeof line)
      line[length++] = byte;
    if (byte == '\n')
      length = 0;
  }
}

extern unsigned _sidata, _sdata, _edata, _sbss, _ebss, _estack;

void Reset_Handler(void) {
  unsigned *from = &_sidata;
  for (unsigned *to = &_sdata; to < &_edata;)
    *to++ = *from++;
  for (unsigned *to = &_sbss; to < &_ebss;)
    *to++ = 0;
  main();
}

__attribute__((used, section(".vectors"))) static void *const vectors[] = {
    &_estack, Reset_Handler, [16 + 37] = USART1_IRQHandler};
