/* What the Go exports need from C. Including girg.h makes the compiler hold each export against its
 * declaration. */
#ifndef GIRG_BRIDGE_H
#define GIRG_BRIDGE_H

#include <stddef.h>

#include "girg.h"

/* cgo can write const into an export's prototype only through a typedef. */
typedef const char const_char;
typedef const double const_double;
typedef const int32_t const_int32;
typedef const int64_t const_int64;
typedef const void *const_data;

#pragma GCC visibility push(hidden)
void bridge_set_error(const char *message, size_t length, int os_errno);
char *bridge_copy_string(const char *text, size_t length);
int bridge_call_progress(girg_progress_fn callback, double fraction, uintptr_t user_data);
void bridge_call_go(void (*function)(void *), void *frame, int size, size_t context);
#pragma GCC visibility pop

/* The exports that cgo generates include this file, and so pass through floating_point.c. */
#define crosscall2 bridge_call_go

#endif
