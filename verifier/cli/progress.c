#include "verifier/cli/progress.h"

#include <stdio.h>
#include <unistd.h>

#include "verifier/console/output.h"

static const char CLEAR_LINE[] = "\r\033[K";

/* A job in the background would write over what the user types. */
static bool is_wanted(void) {
    if (!takes_escapes(STDERR_FILENO))
        return false;
    const pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground < 0 || foreground == getpgrp();
}

static void show_stage(void *context, const char *stage) {
    (void)context;
    (void)fprintf(stderr, "%ssafejvml: %s...", CLEAR_LINE, stage);
}

void progress_show(safejvml *verifier) {
    if (is_wanted())
        safejvml_set_progress(verifier, show_stage, NULL);
}

void progress_clear(void) {
    if (is_wanted())
        (void)fputs(CLEAR_LINE, stderr);
}
