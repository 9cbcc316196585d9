/* Facts that a C program can state for numan. Any other compiler makes no code of them.
 *
 *   numan_assume(condition);   taken on trust from here on, and listed in the report
 *   numan_assert(condition);   checked, as assert() is
 *   numan_len(pointer)         inside these: the elements from the pointer to its object's end
 *   numan_requires(condition)  after a function's parameters: assumed in its body, if it has one,
 *                              and checked at each call
 *   numan_model(names, (parameters), statement);
 *                              outside functions: what a function without a body reads, writes
 *                              and returns; see models.md
 *
 *   void fill(int *a, int n) numan_requires(n <= numan_len(a));
 *   numan_model(uart_read, (to, n), { writes(to, n); return between(0, n); });
 */
#ifndef NUMAN_H
#define NUMAN_H

#ifdef __NUMAN__
void __numan_assume(_Bool);
void __numan_assert(_Bool);
__PTRDIFF_TYPE__ __numan_len(int, ...);
#define numan_assume(condition) __numan_assume(condition)
#define numan_assert(condition) __numan_assert(condition)
#define numan_len(pointer) __numan_len(0, (pointer))
#define numan_requires(condition)                                                                  \
  __attribute__((diagnose_if(!sizeof(!(condition)), "numan: " #condition, "warning")))
#define numan_model(names, parameters, statement)                                                  \
  _Static_assert(1, "numan model: " #names "," #parameters "," __numan_text(statement))
#define __numan_text(...) #__VA_ARGS__
#else
#define numan_assume(condition) ((void)sizeof(!(condition)))
#define numan_assert(condition) ((void)sizeof(!(condition)))
#define numan_len(pointer) ((void)(pointer), 0)
#define numan_requires(condition)
#define numan_model(names, parameters, statement) struct numan_no_model
#endif

#endif
