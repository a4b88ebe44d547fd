#include "verifier/console/complain.h"

#include <ctype.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

bool complain(const char *format, ...) {
    char message[2 * PATH_MAX];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    /* A shell pattern can bring anybody's file names onto the command line. */
    for (char *byte = message; *byte; byte++)
        if (iscntrl((unsigned char)*byte))
            *byte = '?';
    (void)fprintf(stderr, "safejvml: error: %s\n", message);
    return false;
}
