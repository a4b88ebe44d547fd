#include "tests/unit/verifier/subject.h"

#include <string.h>

Assembly *subject_class(const char *body) {
    Assembly *class = assemble_class("T", "java/lang/Object");
    assemble_field(class, 0, "n", "I");
    assemble_annotation(class, "Lsafejvml/GuardedBy;", "this");
    assemble_field(class, 0, "next", "LT;");
    assemble_method(class, ACC_PUBLIC | ACC_STATIC, "run", "(LT;LT;I)V",
                    arena_printf(fixture.arena, "line 1; %s", body));
    assemble_method(class, ACC_PUBLIC | ACC_STATIC | ACC_NATIVE, "work", "()V", NULL);
    return class;
}

Request request_for(Assembly *class) {
    Request request = {0};
    VEC_PUSH(fixture.arena, &request.paths, assembled_file(class));
    return request;
}

Outcome verified(Workers *workers, const Request *request) {
    Outcome outcome = {0};
    ck_assert(pipeline_verify(workers, request, &outcome));
    ck_assert_str_eq(joined(&outcome.errors), "");
    return outcome;
}

Listing explained(Assembly *class, const char *method) {
    const Request request = request_for(class);
    Outcome outcome = {0};
    Listings listings = {0};
    ck_assert(pipeline_explain(fixture.workers, &request, method, &outcome, &listings));
    ck_assert_str_eq(joined(&outcome.errors), "");
    ck_assert_uint_eq(listings.count, 1);
    return listings.items[0];
}

const char *findings_text(const Outcome *outcome) {
    Text text = {.arena = fixture.arena};
    FOR_EACH (finding, outcome->findings)
        text_printf(&text, "%s %s in %s:%u\n", rule_name(finding->rule), finding->subject,
                    finding->place.method ? finding->place.method : "-", finding->place.line);
    return text_string(&text);
}

void check_example(const Example *example) {
    Assembly *class = subject_class(example->body);
    const Request request = request_for(class);
    const Outcome outcome = verified(fixture.workers, &request);
    const char *found = findings_text(&outcome);
    ck_assert_msg(strcmp(found, example->findings) == 0, "%s: expected\n%sbut found\n%s%s", example->name,
                  example->findings, found, outcome.findings.count ? outcome.findings.items[0].message : "");
    ck_assert(explained(class, "T.run").rows.items[0].reachable);
}

const char *joined(const Strings *cells) {
    Text text = {.arena = fixture.arena};
    FOR_EACH (cell, *cells)
        text_printf(&text, "%s%s", text.length ? ", " : "", *cell ? *cell : "-");
    return text_string(&text);
}
