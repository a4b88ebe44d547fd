/* One line on a terminal that says what a run is doing. */
#ifndef VERIFIER_CLI_PROGRESS_H
#define VERIFIER_CLI_PROGRESS_H

#include "verifier/safejvml.h"

/* Does nothing unless standard error is a terminal that takes escape sequences. */
void progress_show(safejvml *verifier);
void progress_clear(void);

#endif
