// The vocabulary of the random libraries. The analyzer sees plain C. Natively each access is
// checked against the length that the caller chose, and the first failure ends the call.
#include <stddef.h>
#include <string.h>

struct vec {
  int size, *data;
};
#define PARAMETERS                                                                                 \
  int n, int m, unsigned u, size_t z, int *a, int *b, const char *s, char *d, struct vec *v

#ifdef NATIVE
enum { len_a, len_b, len_s, len_d, len_data, len_local, lengthCount };
long checked(long first, size_t count, int object, int line);
int nonZero(int divisor, int line);
void step(void);
#define AT(object, base, index) (base)[checked(index, 1, len_##object, __LINE__)]
#define VIA(object, pointer) AT(object, object, (pointer) - object)
#define CLEAR(object, count)                                                                       \
  memset(object + checked(0, count, len_##object, __LINE__), 0, (count) * sizeof *object)
#define DIVISOR(value) nonZero(value, __LINE__)
#define STEP step()
#else
#define AT(object, base, index) (base)[index]
#define VIA(object, pointer) (*(pointer))
#define CLEAR(object, count) memset(object, 0, (count) * sizeof *object)
#define DIVISOR(value) (value)
#define STEP
#endif
