#include "verifier/cli/progress.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char CLEAR_LINE[] = "\r\033[K";

/* A job in the background would write over what the user types. */
static bool is_wanted(void) {
    const char *no_color = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    if (!isatty(STDERR_FILENO) || (no_color && *no_color) || (terminal && strcmp(terminal, "dumb") == 0))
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
