/* Every assertion is reached and holds, in a real execution and in one of the lowered program. */
#include <assert.h>
#include <stddef.h>

struct pair { int a, b; };
struct big { long v[6]; char name[5]; };
struct bits { unsigned low : 3; int mid : 7; unsigned : 0; long wide : 40; _Bool flag : 1; };
union word { unsigned whole; unsigned char bytes[4]; };

static int counter, started, cleaned;
static int sparse[1000] = {[3] = 4, [500 ... 502] = 7};
static const char *names[] = {"zero", "one" + 1};
static struct bits packed = {5, -9, -3, 1};
static int *inner = &sparse[3];
static struct pair *literal = &(struct pair){8, 9};

static int next(void) { return ++counter; }
static struct pair swap(struct pair p) { return (struct pair){p.b, p.a}; }
static struct big grow(struct big b) { b.v[5]++; return b; }
static int old_style(c, f) char c; float f; { return c + (int)f; }
static void clean(int *p) { cleaned = cleaned * 10 + *p; }
__attribute__((constructor)) static void start(void) { started = 1; }

static void order(int zero) {
  int a[4] = {10, 20, 30}, i = zero, *p = a;
  int x = a[i++];
  assert(x == 10 && i == 1 && a[3] == 0);
  a[i++] += 5;
  assert(a[1] == 25 && i == 2);
  x = *p++;
  x += *p-- * 2;
  assert(x == 60 && p == a);
  assert((x = i = 7) == 7 && x == 7);
  x = a[0]++ + (zero ? 1 : next());
  assert(x == 11 && a[0] == 11);
  assert(counter++ == 1 && counter == 2);
  x = i + ({ int t = a[1]; a[1] = 0; t; });
  assert(x == 32);
  x = (zero && next()) + (!zero || next()) + (zero ?: 4);
  assert(x == 5 && counter == 2);
  assert(zero || (i == 7 && !(x < 5)));
}

static void numbers(int zero) {
  unsigned char c = 255 + zero;
  signed char s = -128 + zero;
  _Bool b = 256 + zero;
  assert(c++ == 255 && c == 0 && s-- == -128 && s == 127 && b == 1);
  c -= 3;
  assert(c == 253 && (signed char)c == -3 && ~c == -254);
  assert((zero - 7) / 2 == -3 && (zero - 7) % 2 == -1 && (zero - 7) >> 1 == -4);
  assert((zero - 7u) / 2 == 2147483644u && (zero - 1 < 1u) == 0);
  assert((long)(zero - 1u) == 4294967295 || sizeof(long) == 4);
  double d = zero + 2.75;
  assert((int)-d == -2 && d * 2 >= 5.5 && (float)d != 2.5f);
  int sum;
#ifdef __NUMAN__ /* In IR its result is any value. */
  assert(!__builtin_add_overflow(zero, 5, &sum) && __builtin_mul_overflow(sum, 1 << 30, &sum));
#endif
  assert(old_style(300 + zero, 1.5) == 45);
}

static void records(int zero) {
  struct pair p = swap((struct pair){1, zero + 2}), q;
  q = zero ? p : swap(p);
  assert(p.a == 2 && q.a == 1 && swap(q).b == 1);
  struct big b = {{1, [5] = 6}, "abc"}, c = grow(b);
  assert(b.v[5] == 6 && c.v[5] == 7 && c.v[2] == 0 && c.name[2] == 'c' && grow(c).v[5] == 8);
  struct bits f = packed;
  assert(f.low == 5 && f.mid == -9 && f.wide == -3 && f.flag);
  assert((f.low += 4) == 1 && (f.mid = 64 + zero) == -64 && f.low-- == 1 && f.wide == -3);
  union word w = {0x01020304};
  assert(w.bytes[zero] == 4 && offsetof(struct pair, b) == 4);
  assert(*inner == 4 && sparse[501] == 7 && sparse[503] == 0 && names[1][0] == 'n');
  assert(literal->b == 9 && &sparse[9] - inner == 6);
}

static void variable_lengths(int n) {
  int m[n][n + 1];
  typedef int row[n];
  n += 5;
  for (int r = 0; r < 3; r++)
    for (int c = 0; c < 4; c++)
      m[r][c] = r * 4 + c;
  int (*last)[sizeof m[0] / sizeof(int)] = m + 2;
  assert(sizeof m == 48 && sizeof(row) == 12 && (*last)[3] == 11 && last - m == 2);
}

static void control(int zero) {
  int total = 0;
  for (int i = zero; i < 400; i++) {
    switch (i) {
      int scratch[2];
    case 0: continue;
    case 1: scratch[0] = 1; total += scratch[0];
    case 2 ... 4: total += 10; break;
    case 100 ... 299: total += 100; break;
    default: if (i == 350) goto done;
    }
  }
done:
  assert(total == 20041);
  if (!zero)
    goto middle;
  do {
    total += 2;
  middle:
    total -= 20000;
  } while (total > 0);
  assert(total == -19957);
  while (1) {
    int a __attribute__((cleanup(clean))) = 1, b __attribute__((cleanup(clean))) = 2;
    if (!zero)
      break;
  }
  assert(cleaned == 21);
}

int main(void) {
  volatile int zero = 0;
  assert(started);
  order(zero);
  numbers(zero);
  records(zero);
  variable_lengths(zero + 3);
  control(zero);
}
