/* Go code assumes rounding to nearest, subnormal numbers and masked exceptions, but its runtime takes each
 * thread's floating-point environment as it finds it. This file sets the default at the three places where
 * the host's could get in: a call, a new thread, and the return from a callback. Each then puts back what it
 * found, exception flags included. */
#include <pthread.h>

#include "bridge.h"

#ifdef __x86_64__
#include <xmmintrin.h>

/* Go does not use the x87 unit, so one register is all that matters, and it needs no libm. */
typedef unsigned environment;

static environment save(void) { return _mm_getcsr(); }
static void restore(environment saved) { _mm_setcsr(saved); }
static void set_default(void) { _mm_setcsr(_MM_MASK_MASK | _MM_ROUND_NEAREST); }
#else
#include <fenv.h>

typedef fenv_t environment;

static environment save(void) {
    fenv_t saved;
    fegetenv(&saved);
    return saved;
}
static void restore(environment saved) { fesetenv(&saved); }
static void set_default(void) { fesetenv(FE_DFL_ENV); }
#endif

/* Every export enters Go through the runtime's crosscall2, for which bridge.h substitutes bridge_call_go. */
#undef crosscall2
void crosscall2(void (*function)(void *), void *frame, int size, size_t context);

void bridge_call_go(void (*function)(void *), void *frame, int size, size_t context) {
    environment host = save();
    set_default();
    crosscall2(function, frame, size, context);
    restore(host);
}

/* A thread inherits its creator's environment, and the runtime creates its first while the library loads,
 * before any call. So the linker sends the runtime's pthread_create here; main.go has the flag. */
int __real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *), void *argument);

__attribute__((visibility("hidden"))) int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                                                                void *(*start)(void *), void *argument) {
    environment creator = save();
    set_default();
    int error = __real_pthread_create(thread, attributes, start, argument);
    restore(creator);
    return error;
}

/* The static library is linked by its user, without that flag. build.sh points the runtime to this name. */
__attribute__((visibility("hidden"), alias("__wrap_pthread_create"))) __typeof__(__wrap_pthread_create) bridge_create_thread;

int bridge_call_progress(girg_progress_fn callback, double fraction, uintptr_t user_data) {
    environment library = save();
    int cancel = callback(fraction, (void *)user_data);
    restore(library);
    return cancel;
}
