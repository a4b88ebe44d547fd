/* Audits jars through the library, and prints one line for each finding.
 *
 *     cc findings.c $(pkg-config --cflags --libs safejvml) -o findings
 *     ./findings app.jar */
#include <stdio.h>

#include <safejvml.h>

static const char *or_unknown(const char *text) {
    return text ? text : "?";
}

int main(int count, char **arguments) {
    safejvml *verifier = safejvml_new();
    if (!verifier)
        return SAFEJVML_FAULT;
    for (int i = 1; i < count; i++)
        safejvml_add_path(verifier, arguments[i]);
    const safejvml_status status = safejvml_audit(verifier);

    for (size_t i = 0; safejvml_error(verifier, i); i++)
        (void)fprintf(stderr, "error: %s\n", safejvml_error(verifier, i));
    const safejvml_finding *finding = NULL;
    for (size_t i = 0; (finding = safejvml_finding_at(verifier, i)); i++)
        printf("%s:%lu: %s: %s\n", or_unknown(safejvml_finding_text(finding, SAFEJVML_FILE)),
               safejvml_finding_line(finding), safejvml_finding_text(finding, SAFEJVML_RULE),
               safejvml_finding_text(finding, SAFEJVML_MESSAGE));
    printf("verdict: %s\n", or_unknown(safejvml_verdict(verifier)));

    safejvml_free(verifier);
    return (int)status;
}
