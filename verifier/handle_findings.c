/* The findings of a run, as safejvml.h shows them. */
#include <inttypes.h>

#include "verifier/handle.h"
#include "verifier/report/escape.h"

enum { PART_COUNT = SAFEJVML_FINGERPRINT + 1 };

struct safejvml_finding {
    const char *texts[PART_COUNT];
    uint32_t line;
    int32_t pc;
};

const char *safejvml_verdict(const safejvml *verifier) {
    const Run *run = &verifier->run;
    return run->state == RUN_DONE && !run->explains && !run->annotates ? verdict_name(run->outcome.verdict)
                                                                       : NULL;
}

size_t safejvml_finding_count(const safejvml *verifier) {
    return verifier->run.state == RUN_DONE ? verifier->run.outcome.findings.count : 0;
}

static const safejvml_finding *show(Arena *arena, const Finding *finding) {
    const Place *place = &finding->place;
    safejvml_finding *shown = ARENA_NEW(arena, safejvml_finding);
    *shown = (safejvml_finding){
        {[SAFEJVML_RULE] = rule_name(finding->rule),
         [SAFEJVML_CONFIDENCE] = confidence_name(finding->confidence),
         [SAFEJVML_SUBJECT] = finding->subject,
         [SAFEJVML_CLASS] = place->class_name,
         [SAFEJVML_METHOD] = place->method,
         [SAFEJVML_DESCRIPTOR] = place->descriptor,
         [SAFEJVML_FILE] = place->file,
         [SAFEJVML_MESSAGE] = finding->message,
         [SAFEJVML_ADVICE] = finding->advice,
         [SAFEJVML_FINGERPRINT] = arena_printf(arena, "%016" PRIx64, finding->fingerprint)},
        place->line,
        place->method ? place->pc : NO_PC};
    for (size_t part = 0; part < PART_COUNT; part++)
        shown->texts[part] = shown->texts[part] ? as_printable(arena, shown->texts[part]) : NULL;
    return shown;
}

const safejvml_finding *safejvml_finding_at(safejvml *verifier, size_t index) {
    if (index >= safejvml_finding_count(verifier))
        return NULL;
    if (setjmp(verifier->exhausted))
        return NULL;
    return show(&verifier->run.arena, &verifier->run.outcome.findings.items[index]);
}

const char *safejvml_finding_text(const safejvml_finding *finding, safejvml_part part) {
    return (size_t)part < PART_COUNT ? finding->texts[part] : NULL;
}

unsigned long safejvml_finding_line(const safejvml_finding *finding) {
    return finding->line;
}

long safejvml_finding_pc(const safejvml_finding *finding) {
    return finding->pc;
}
