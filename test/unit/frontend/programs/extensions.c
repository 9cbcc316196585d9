/* What is over-approximated must still be lowered to a well-formed program. */
#include <stdarg.h>
#include <stdatomic.h>

typedef int lanes __attribute__((vector_size(16)));
typedef float swizzled __attribute__((ext_vector_type(4)));
struct wide { long v[9]; };
struct nested { struct wide w; int n; };
union either { int i; float f; };
struct tail { int n; int rest[]; } tail = {2, {1, 2}};
extern void absent(void) __attribute__((weak));
static long double precise = 1.5L;
static _Complex double turn = 1.0i;
static void *table[] = {(void *)1, &tail.rest[1], absent};
static long address = (long)&tail;
static const struct wide constant = {{1, 2}}, copied = constant;

static int real(void) { return 1; }
int alias(void) __attribute__((alias("real")));

int everything(int n, ...) {
  va_list list, again;
  va_start(list, n);
  va_copy(again, list);
  struct wide w = va_arg(again, struct wide);
  n += *va_arg(list, int *);
  va_end(list);

  lanes a = {1, n}, b = a / (a + 1);
  a[n] = (a < b)[0];
  swizzled s = {0};
  s.xy = s.zw;
  _Complex double z = turn * n;
  __imag__ z += __real__ z;
  z++;
  _BitInt(70) huge = n;
  huge = huge * huge << 3;
  precise *= n;

  static _Atomic int shared;
  int expected = shared++;
  atomic_compare_exchange_strong(&shared, &expected, atomic_load(&shared));
  __sync_fetch_and_add(&expected, 1);
  atomic_thread_fence(memory_order_seq_cst);
  volatile struct wide changing = copied;
  struct nested updated = {.w = w, .w.v[2] = n};
  w = changing;
  union either e = (union either)n;

  char *room = __builtin_alloca(n);
  __asm__ volatile("" : "+r"(n), "=m"(w) : "r"(room), "m"(*room) : "memory");
  __asm__ goto("" : : : : second);
  void *where = n ? &&first : &&second;
  goto *where;
first:
  if (absent)
    absent();
  n = __builtin_clz(n) + __builtin_bswap32(n) + __builtin_isnan(s.x) + __builtin_constant_p(n);
second:
  if (__builtin_expect(n < 0, 0))
    __builtin_unreachable();
  return _Generic(n, int: n) + (z == turn) + !z + (int)huge + e.i + updated.n + alias() + s.y +
         sizeof(__func__) + __func__[0] + (table[n] != 0) + address;
}
