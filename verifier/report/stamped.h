/* What `annotate` did. */
#ifndef VERIFIER_REPORT_STAMPED_H
#define VERIFIER_REPORT_STAMPED_H

#include <stdint.h>

typedef struct {
    const char *output; /* NULL if it was not written */
    uint32_t classes;   /* each version and copy counts */
    uint32_t declaring; /* those that carry attributes now */
    uint32_t changed;   /* those whose bytes differ from the input's */
    uint32_t signatures_dropped;
} Stamped;

#endif
