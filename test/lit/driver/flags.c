// Compiler flags keep their order, optional values take no file, and numan.toml comes first.

// RUN: rm -rf %t && mkdir -p %t/include && cd %t && cp %s a.c
// RUN: echo '#define SIZE 4' > include/size.h
// RUN: numan -Iinclude -DINDEX=3 -std=c99 --favor-axes -1 --invariants a.c
// RUN: exits 1 numan -I include -D INDEX=3 -U INDEX a.c
// RUN: numan -UINDEX -DINDEX=3 a.c -- -isystem include
// RUN: numan -Iinclude -DINDEX='sizeof(long)-1' --target=i386-linux-gnu a.c
// RUN: numan -Iinclude --emit-cfg a.c | grep main
// RUN: numan -Iinclude --emit-cfg=dot a.c | grep digraph

// RUN: printf 'include-dir = ["include"]\ndefine = "INDEX=0"\n' > numan.toml
// RUN: printf 'checks = ["bounds", "null"] # two\nformat = "json"\nstrict = false\n' >> numan.toml
// RUN: numan a.c | grep '"kind": "bounds"'
// RUN: numan a.c --format text --checks assert | grep -x '0 checks'
// RUN: exits 2 numan a.c --no-config
// RUN: echo 'efort = 1' > other.toml
// RUN: exits 2 numan a.c --config other.toml 2>&1 | grep "other.toml: unknown option 'efort'"
// RUN: echo 'output = "a.c"' > other.toml
// RUN: exits 2 numan a.c --config other.toml 2>&1 | grep 'belongs on the command line'
// RUN: exits 2 numan a.c --config none.toml 2>&1 | grep none.toml

#include <size.h>
#ifndef INDEX
#define INDEX SIZE
#endif

int main(void) {
  int a[SIZE] = {0}, i = INDEX;
  return a[i];
}
