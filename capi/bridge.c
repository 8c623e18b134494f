/* The parts of the interface that Go cannot write: static strings and per-thread state. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "_cgo_export.h"

#define QUOTE(x) #x
#define VERSION_TEXT(major, minor, patch) QUOTE(major) "." QUOTE(minor) "." QUOTE(patch)

const char *girg_version(void) { return VERSION_TEXT(GIRG_VERSION_MAJOR, GIRG_VERSION_MINOR, GIRG_VERSION_PATCH); }

const char *girg_status_text(girg_status status) {
    switch (status) {
    case GIRG_OK: return "no error";
    case GIRG_ERROR_INVALID: return "invalid argument";
    case GIRG_ERROR_HANDLE: return "null, freed or wrong-type handle";
    case GIRG_ERROR_MEMORY: return "out of memory";
    case GIRG_ERROR_IO: return "input or output failed";
    case GIRG_ERROR_FORMAT: return "malformed file";
    case GIRG_ERROR_CANCELLED: return "cancelled";
    case GIRG_ERROR_INTERNAL: return "internal error";
    }
    return "unknown status";
}

/* The buffer never moves and always ends in NUL, so a reader that comes too late sees a newer message and
 * never freed memory. It hangs on a key because a _Thread_local would join Go's own in static TLS, of which
 * dlopen has little to give. */
struct thread_error {
    int os_errno;
    char message[4096];
};

static pthread_key_t error_key;
static int have_error_key;
static pthread_once_t error_once = PTHREAD_ONCE_INIT;

static void create_error_key(void) { have_error_key = pthread_key_create(&error_key, free) == 0; }

static struct thread_error *thread_error(void) {
    pthread_once(&error_once, create_error_key);
    return have_error_key ? pthread_getspecific(error_key) : NULL;
}

const char *girg_last_error(void) {
    const struct thread_error *error = thread_error();
    return error ? error->message : "";
}

int girg_last_errno(void) {
    const struct thread_error *error = thread_error();
    return error ? error->os_errno : 0;
}

void bridge_set_error(const char *message, size_t length, int os_errno) {
    struct thread_error *error = thread_error();
    if (!error) {
        error = calloc(1, sizeof *error);
        if (!error || !have_error_key || pthread_setspecific(error_key, error) != 0) {
            free(error);
            return;
        }
    }
    if (length >= sizeof error->message) {
        length = sizeof error->message - 1;
        while (length > 0 && (message[length] & 0xC0) == 0x80) length--; /* cut between characters */
    }
    memcpy(error->message, message, length);
    error->message[length] = '\0';
    error->os_errno = os_errno;
}

/* cgo's C.CString ends the process when malloc fails. */
char *bridge_copy_string(const char *text, size_t length) {
    char *copy = calloc(length + 1, 1);
    if (copy && length > 0) memcpy(copy, text, length);
    return copy;
}

void girg_string_free(char *string) { free(string); }

/* Callers pass small integers as user data, and Go ends the process when it finds one in a pointer. */
girg_status girg_job_set_callback(girg_job *job, girg_progress_fn callback, void *user_data) {
    return bridge_job_set_callback(job, callback, (uintptr_t)user_data);
}
