#include "verifier/cli/problems.h"

#include <stdio.h>

#include "verifier/console/complain.h"

void print_problems(const safejvml *verifier) {
    for (size_t i = 0; safejvml_warning(verifier, i); i++)
        (void)fprintf(stderr, "safejvml: warning: %s\n", safejvml_warning(verifier, i));
    for (size_t i = 0; safejvml_error(verifier, i); i++)
        complain("%s", safejvml_error(verifier, i));
}
