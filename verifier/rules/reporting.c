/* How a rule adds a finding: one for each rule, subject and method, at the earliest place. */
#include "verifier/rules/checker.h"

#include "verifier/rules/describe.h"

const Place *known_place(Checker *checker, const Method *method) {
    void **slot = map_slot(checker->arena, &checker->places, method, NULL);
    if (!*slot) {
        const Place place = place_of_method(checker->arena, method);
        *slot = arena_copy(checker->arena, &place, sizeof place);
    }
    return *slot;
}

Place known_place_of_site(Checker *checker, Site site) {
    return place_at_site(*known_place(checker, site.facts->method), site);
}

static const char *key_of(Checker *checker, Rule rule, const char *subject, const Place *place) {
    const char *const parts[] = {rule_name(rule), subject, place->class_name, place->method,
                                 place->descriptor};
    checker->key.arena = checker->arena;
    checker->key.length = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        text_add(&checker->key, parts[i] ? parts[i] : "");
        text_add(&checker->key, " ");
    }
    return names_intern(checker->program->names, checker->arena, checker->key.bytes, checker->key.length);
}

bool was_reported(Checker *checker, Rule rule, const char *subject, const Method *method) {
    return map_get(&checker->reported, key_of(checker, rule, subject, known_place(checker, method)), NULL);
}

Finding *report_in(Checker *checker, Rule rule, const char *subject, Place place) {
    void **slot = map_slot(checker->arena, &checker->reported, key_of(checker, rule, subject, &place), NULL);
    const Finding finding = {.rule = rule, .subject = subject, .place = place, .offset = -1};
    if (*slot) {
        Finding *earlier = &checker->findings.items[*(const uint32_t *)*slot];
        if (earlier->place.pc <= place.pc && earlier->confidence != CONFIDENCE_LOW)
            return NULL;
        *earlier = finding;
        return earlier;
    }
    *slot = arena_copy(checker->arena, &checker->findings.count, sizeof checker->findings.count);
    VEC_PUSH(checker->arena, &checker->findings, finding);
    return &checker->findings.items[checker->findings.count - 1];
}

Finding *report_at(Checker *checker, Rule rule, const char *subject, Site site) {
    if (site.facts->method->owner->role != ROLE_INPUT)
        return NULL;
    Finding *finding = report_in(checker, rule, subject, known_place_of_site(checker, site));
    if (finding)
        finding->held = describe_held(checker, site);
    return finding;
}

void add_trace(Checker *checker, Finding *finding, Place place, const char *note) {
    VEC_PUSH(checker->arena, &finding->trace, (TraceStep){place, note, 0});
}
