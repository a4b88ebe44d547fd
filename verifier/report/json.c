/* The report for programs. Jansson allocates outside the arena, so each value joins the document as soon as
 * it is made: when memory runs out, releasing the root releases everything. */
#include <inttypes.h>
#include <jansson.h>

#include "verifier/report/escape.h"
#include "verifier/report/report.h"

enum {
    SCHEMA = 1,
    LAYOUT = JSON_INDENT(2) | JSON_ENSURE_ASCII, /* in ASCII, no bidi or C1 control reaches a terminal */
};

/* An object or array in the document. */
typedef struct {
    Arena *arena;
    json_t *value;
} Node;

/* `key` is NULL for an array's next element. */
static Node put(Node parent, const char *key, json_t *value) {
    if (key ? json_object_set_new(parent.value, key, value) : json_array_append_new(parent.value, value))
        arena_fail(parent.arena);
    return (Node){parent.arena, value};
}

static void put_string(Node parent, const char *key, const char *raw) {
    put(parent, key, raw ? json_string(as_unicode(parent.arena, raw)) : json_null());
}

static void put_number(Node parent, const char *key, int64_t number) {
    put(parent, key, json_integer(number));
}

static void put_number_if(Node parent, const char *key, int64_t number, bool is_known) {
    put(parent, key, is_known ? json_integer(number) : json_null());
}

static void put_strings(Node parent, const char *key, const Strings *strings) {
    const Node array = put(parent, key, json_array());
    FOR_EACH (string, *strings)
        put_string(array, NULL, *string);
}

static void put_method(Node node, const Place *place) {
    put_string(node, "class", place->class_name);
    put_string(node, "method", place->method);
    put_string(node, "descriptor", place->descriptor);
}

static void put_source(Node node, const Place *place) {
    put_string(node, "file", place->file);
    put_number_if(node, "line", place->line, place->line);
}

static void put_place(Node node, const Place *place) {
    put_method(node, place);
    put_number_if(node, "pc", place->pc, place->method && place->pc != NO_PC);
    put_source(node, place);
}

static void put_trace(Node parent, const Finding *finding) {
    const Node trace = put(parent, "trace", json_array());
    FOR_EACH (step, finding->trace) {
        const Node node = put(trace, NULL, json_object());
        put_place(node, &step->place);
        put_string(node, "note", step->note);
        put_number_if(node, "thread", step->thread, step->thread);
    }
}

static void put_finding(Node findings, const Finding *finding) {
    const Node node = put(findings, NULL, json_object());
    put_string(node, "rule", rule_name(finding->rule));
    put_string(node, "confidence", confidence_name(finding->confidence));
    put_string(node, "subject", finding->subject);
    put_place(node, &finding->place);
    put_number_if(node, "offset", finding->offset,
                  finding->rule == RULE_MALFORMED_CLASS && finding->offset >= 0);
    put_string(node, "message", finding->message);
    put_string(node, "advice", finding->advice);
    put_strings(node, "held", &finding->held);
    put_strings(node, "locks", &finding->locks);
    put_trace(node, finding);
    put_string(node, "fingerprint", arena_printf(node.arena, "%016" PRIx64, finding->fingerprint));
}

static void put_findings(Node root, const Outcome *outcome) {
    const Node findings = put(root, "findings", json_array());
    FOR_EACH (finding, outcome->findings)
        put_finding(findings, finding);
}

static void put_field_counts(Node summary, const FieldCounts *counts) {
    const Node node = put(summary, "fields", json_object());
    put_number(node, "total", counts->total);
    put_number(node, "proved", counts->proved);
    put_number(node, "violated", counts->violated);
    put_number(node, "trusted", counts->trusted);
    put_number(node, "undeclared", counts->undeclared);
}

static void put_summary(Node root, const Outcome *outcome) {
    const Node node = put(root, "summary", json_object());
    put_number(node, "classes", outcome->classes);
    put_number(node, "methods", outcome->methods);
    put_number(node, "hidden", outcome->hidden);
    put_field_counts(node, &outcome->fields);
    put_number(node, "declarations", outcome->declarations);
    put_number(node, "skipped_methods", outcome->skipped_methods);
    put_number(node, "trusted_asserts", outcome->trusted_asserts);
    put_number(node, "over_budget", outcome->over_budget);
}

static void put_trusted(Node root, const Outcome *outcome) {
    const Node trusted = put(root, "trusted", json_array());
    FOR_EACH (item, outcome->trusted) {
        const Node node = put(trusted, NULL, json_object());
        put_string(node, "subject", item->subject);
        put_string(node, "reason", item->reason);
    }
}

static void put_verification(Node root, const Outcome *outcome) {
    put_string(root, "verdict", verdict_name(outcome->verdict));
    put(root, "strict", json_boolean(outcome->strict));
    put_summary(root, outcome);
    put_findings(root, outcome);
    put_trusted(root, outcome);
    put_strings(root, "unknown_classes", &outcome->unknown_classes);
}

static void put_instruction(Node instructions, const ListingRow *row) {
    const Node node = put(instructions, NULL, json_object());
    put_number(node, "pc", row->pc);
    put_number_if(node, "line", row->line, row->line);
    put_string(node, "instruction", row->instruction);
    put(node, "reachable", json_boolean(row->reachable));
    put_strings(node, "locals", &row->locals);
    put_strings(node, "stack", &row->stack);
    put_strings(node, "locks", &row->locks);
    put_strings(node, "levels", &row->levels);
}

static void put_listing(Node methods, const Listing *listing) {
    const Node node = put(methods, NULL, json_object());
    put_method(node, &listing->place);
    put_source(node, &listing->place);
    put_string(node, "signature", listing->signature);
    put_strings(node, "notes", &listing->notes);
    const Node instructions = put(node, "instructions", json_array());
    FOR_EACH (row, listing->rows)
        put_instruction(instructions, row);
}

static void put_explanation(Node root, const Report *report) {
    const Node methods = put(root, "methods", json_array());
    FOR_EACH (listing, *report->listings)
        put_listing(methods, listing);
    put_findings(root, report->outcome);
}

static void put_stamped(Node root, const Stamped *stamped) {
    put_string(root, "output", stamped->output);
    const Node node = put(root, "summary", json_object());
    put_number(node, "classes", stamped->classes);
    put_number(node, "declaring", stamped->declaring);
    put_number(node, "changed", stamped->changed);
    put_number(node, "signatures_dropped", stamped->signatures_dropped);
}

static void put_report(Node root, const Report *report) {
    put_number(root, "schema", SCHEMA);
    const Node tool = put(root, "tool", json_object());
    put_string(tool, "name", "safejvml");
    put_string(tool, "version", report->version);
    put_string(root, "command", report->outcome->command);
    if (report->listings)
        put_explanation(root, report);
    else if (report->stamped)
        put_stamped(root, report->stamped);
    else
        put_verification(root, report->outcome);
    if (report->inferred)
        put_string(root, "spec", report->inferred->spec);
    put_strings(root, "errors", &report->outcome->errors);
    put_strings(root, "warnings", &report->outcome->warnings);
}

/* NULL when memory runs out. The text is measured first, so that no jump passes through Jansson. */
static const char *dump(Node root, const Report *report) {
    if (setjmp(*root.arena->exhausted))
        return NULL;
    put_report(root, report);
    const size_t length = json_dumpb(root.value, NULL, 0, LAYOUT);
    char *text = arena_alloc(root.arena, length + sizeof "\n", 1);
    text[length] = '\n';
    return length && json_dumpb(root.value, text, length, LAYOUT) == length ? text : NULL;
}

const char *report_as_json(Arena *arena, const Report *report) {
    jmp_buf *const outer = arena->exhausted;
    jmp_buf exhausted;
    arena->exhausted = &exhausted;
    const Node root = {arena, json_object()};
    const char *text = dump(root, report);
    json_decref(root.value);
    arena->exhausted = outer;
    if (!text)
        arena_fail(arena);
    return text;
}
