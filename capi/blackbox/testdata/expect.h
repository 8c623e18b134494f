/* Assertions for the C and C++ test programs. */
#include <girg.h>
#include <stdio.h>
#include <stdlib.h>

#define EXPECT(condition)                                                                               \
    do {                                                                                                \
        if (!(condition)) {                                                                             \
            printf("%s:%d: %s (last error: %s)\n", __FILE__, __LINE__, #condition, girg_last_error()); \
            exit(1);                                                                                    \
        }                                                                                               \
    } while (0)

#define OK(call) EXPECT((call) == GIRG_OK)
