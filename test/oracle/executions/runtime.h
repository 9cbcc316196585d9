// The checks of a native run. Those that take a line report it if they fail.
#pragma once

void stop(const char *why);
extern void (*exit_handler)(void);
void end_program(void);
void point(int line, int count, const __int128 *values);
void __VERIFIER_assert(_Bool holds);

/// Makes the bytes an object, which hides any that they lie in. Returns their address.
void *track(const void *object, long size);
/// Ends the objects that lie in the bytes.
void untrack(const void *object, long size);
void *allocate_object(long size, int zeroed);
void *reallocate(int line, void *object, long size);
void release(int line, void *object);

/// The bytes from the address to the end of its object: negative if it has no live one.
long room_at(const void *address);
/// Whether it is null, or was made from the address of an object.
_Bool is_set(const void *pointer);
/// Likewise for the first word of as many of the elements as exist.
_Bool are_set(const void *elements, long count, long size);
void audit(int line, int invariant, _Bool holds);

void install_handler(void (*handler)(int));
void start_thread(void *(*start)(void *), void *argument);
/// Lets those run, or not.
void interleave(unsigned (*next_random)(void));

void *access_at(int line, const void *base, long offset, long size);
void *struct_at(int line, const void *address, long size);
void *move_inside(const void *base, long offset);
long index_in(int line, long index, long count);
void *callable(int line, void *function);
void fill(int line, void *to, int byte, long size);
void copy_bytes(int line, void *to, const void *from, long size);
unsigned long length_of(int line, const char *string);
void copy_string(int line, char *to, long offset, const char *from);
char *duplicate(int line, const char *string);
