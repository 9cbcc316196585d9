// A library's globals hold any value, unless its own code keeps them in a range.

// RUN: numan %s --verify
// RUN: exits 1 numan %s --entry peek_broken | grep "assumed not to call the library"

static int table[16];

static int never_written = 3;
int constant(void) { return table[never_written]; } // expected-safe

int exported = 3;
int anyone_writes(void) { return table[exported]; } // expected-warning

static int top;
void push(int x) {
  if (top < 16)
    table[top++] = x; // expected-safe
}
int pop(void) { return top > 0 ? table[--top] : 0; } // expected-safe

static struct {
  const char *name;
  unsigned head;
} ring;
void put(int x, const char *name) {
  table[ring.head] = x; // expected-safe
  ring.head = (ring.head + 1) % 16;
  ring.name = name;
}

static int broken;
int peek_broken(void) { return table[broken]; } // expected-warning
void advance(void) {
  if (broken < 16)
    broken++;
}

static int called_back;
static void handler(void) { called_back = 16; }
void (*get_handler(void))(void) { return handler; }
int peek_called_back(void) { return table[called_back]; } // expected-warning

static int handed_out;
int *get_place(void) { return &handed_out; }
int peek_handed_out(void) { return table[handed_out]; } // expected-warning

void notify(void (*listener)(void)) { listener(); }
