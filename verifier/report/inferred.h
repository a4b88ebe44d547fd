/* What `infer` made. */
#ifndef VERIFIER_REPORT_INFERRED_H
#define VERIFIER_REPORT_INFERRED_H

typedef struct {
    const char *name; /* the file that the spec is meant for */
    const char *spec; /* its text; NULL after bad input */
} Inferred;

#endif
