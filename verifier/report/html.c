/* One self-contained page. The verdict is plain HTML; the rest is JSON, from which the scripts in html/ build
 * text nodes, so no name is ever parsed as markup. */
#include <inttypes.h>

#include "verifier/report/escape.h"
#include "verifier/report/html_assets.h"
#include "verifier/report/json.h"
#include "verifier/report/rule_help.h"
#include "verifier/report/summary.h"

enum { MOST_PATHS_IN_TITLE = 3, MOST_FINDINGS_AS_TEXT = 2000 };

static void put_place(Node node, const Report *report, const Place *place) {
    const char *quote = source_line(report->sources, place);
    put_string(node, "name", place_name(node.arena, place));
    put_string(node, "file", place->file ? place->file : place->class_name);
    if (place->line)
        put_number(node, "line", place->line);
    else if (place->method && place->pc != NO_PC)
        put_number(node, "pc", place->pc);
    if (quote)
        put_string(node, "quote", quote);
}

static void put_steps(Node parent, const Report *report, const Trace *trace) {
    const Node steps = put_array(parent, "steps");
    FOR_EACH (step, *trace) {
        const Node node = put_object(steps, NULL);
        put_place(node, report, &step->place);
        put_string(node, "note", step->note);
        if (step->thread)
            put_number(node, "thread", step->thread);
    }
}

static void put_finding(Node node, const Report *report, const Finding *finding) {
    put_string(node, "rule", rule_name(finding->rule));
    put_string(node, "confidence", confidence_name(finding->confidence));
    put_string(node, "subject", finding->subject);
    put_string(node, "message", finding->message);
    put_string(node, "advice", finding->advice);
    put_string(node, "fingerprint", arena_printf(node.arena, "%016" PRIx64, finding->fingerprint));
    put_strings(node, "held", &finding->held);
    put_place(node, report, &finding->place);
    put_steps(node, report, &finding->trace);
}

static void put_field(Node node, const FieldEntry *field) {
    static const char *const STANDINGS[] = {[STANDING_PROVED] = "proved",
                                            [STANDING_TRUSTED] = "trusted",
                                            [STANDING_UNDECLARED] = "undeclared",
                                            [STANDING_VIOLATED] = "violated"};
    put_string(node, "owner", field->class_name);
    put_string(node, "name", field->name);
    put_string(node, "standing", field->is_counted ? STANDINGS[field->standing] : "content");
    put_string(node, "guard", field->guard);
    put_string(node, "remark", field->remark);
    put_boolean(node, "likely", field->is_guess);
}

static void put_edge(Node node, const Report *report, const OrderEdge *edge) {
    put_string(node, "held", edge->held);
    put_string(node, "wanted", edge->wanted);
    put_boolean(node, "cyclic", edge->is_on_cycle);
    put_number_if(node, "finding", edge->finding ? edge->finding - report->outcome->findings.items : 0,
                  edge->finding != NULL);
    put_steps(node, report, &edge->witness);
}

static void put_atlas(Node root, const Report *report) {
    const Node fields = put_array(root, "fields");
    FOR_EACH (field, report->atlas->fields)
        put_field(put_object(fields, NULL), field);
    const Node edges = put_array(root, "edges");
    FOR_EACH (edge, report->atlas->edges)
        put_edge(put_object(edges, NULL), report, edge);
    put_number(root, "edges_left_out", report->atlas->edges_left_out);
    put_boolean(root, "order_is_checked", report->atlas->order_is_checked);
}

static void put_rules(Node root) {
    const Node rules = put_object(root, "rules");
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        put_string(rules, rule_name(rule),
                   arena_printf(root.arena, "%s. %s", rule_help(rule)->title, rule_help(rule)->harm));
}

static void put_data(Node root, const Report *report) {
    const Outcome *outcome = report->outcome;
    put_string(root, "command", outcome->command);
    put_string(root, "verdict", verdict_name(outcome->verdict));
    put_strings(root, "paths", &outcome->paths);
    put_strings(root, "options", &report->options);
    put_strings(root, "selection", &report->selection);
    put_summary(root, outcome);
    const Node findings = put_array(root, "findings");
    FOR_EACH (finding, outcome->findings)
        put_finding(put_object(findings, NULL), report, finding);
    put_atlas(root, report);
    put_rules(root);
    put_reservations(root, outcome);
    put_strings(root, "errors", &outcome->errors);
    put_strings(root, "warnings", &outcome->warnings);
}

/* Only a `<` can end a script element, and JSON has one only inside a string. */
static void add_data(Text *out, const Report *report) {
    const char *json =
        json_document(out->arena, (JsonStyle){as_printable, .is_compact = true}, put_data, report);
    for (const char *mark = strchr(json, '<'); mark; json = mark + 1, mark = strchr(json, '<'))
        text_printf(out, "%.*s\\u003c", (int)(mark - json), json);
    text_add(out, json);
}

/* `app.jar` says it all, but `classes` needs its folders. */
static void add_title(Text *out, const Report *report) {
    const Strings *paths = &report->outcome->paths;
    Text title = {.arena = out->arena};
    for (uint32_t i = 0; i < paths->count && i < MOST_PATHS_IN_TITLE; i++) {
        const char *slash = strrchr(paths->items[i], '/');
        text_printf(&title, "%s%s", i ? ", " : "", slash && strchr(slash, '.') ? slash + 1 : paths->items[i]);
    }
    if (paths->count > MOST_PATHS_IN_TITLE)
        text_printf(&title, " and %u more", paths->count - MOST_PATHS_IN_TITLE);
    text_add(out,
             as_html(out->arena, as_printable(out->arena, paths->count ? text_string(&title) : "classes")));
}

static void add_command(Text *out, const Report *report) {
    text_printf(out, "safejvml %s %s%s", report->version, report->outcome->command,
                report->outcome->strict ? " --strict" : "");
}

static void add_verdict(Text *out, const Report *report) {
    text_add(out, verdict_name(report->outcome->verdict));
}

static void add_summary(Text *out, const Report *report) {
    Page page = {.text = {.arena = out->arena}, .is_html = true};
    write_summary(&page, report);
    text_add(out, text_string(&page.text));
}

static void add_plain_text(Text *out, const Report *report) {
    if (report->outcome->findings.count > MOST_FINDINGS_AS_TEXT)
        text_add(out, "There are too many to repeat here. safejvml lists them with --format text.");
    else
        text_add(out, as_html(out->arena, report_as_text(out->arena, report)));
}

static void add_style(Text *out, const Report *report) {
    (void)report;
    text_add(out, HTML_STYLE);
}

static void add_script(Text *out, const Report *report) {
    (void)report;
    text_add(out, HTML_SCRIPT);
}

static const struct {
    const char *mark;
    void (*add)(Text *out, const Report *report);
} SLOTS[] = {
    {"{{title}}", add_title},     {"{{command}}", add_command}, {"{{verdict}}", add_verdict},
    {"{{summary}}", add_summary}, {"{{text}}", add_plain_text}, {"{{data}}", add_data},
    {"{{style}}", add_style},     {"{{script}}", add_script},
};

const char *report_as_html(Arena *arena, const Report *report) {
    Text out = {.arena = arena};
    for (const char *rest = HTML_TEMPLATE; *rest;) {
        size_t slot = 0;
        while (slot < COUNT_OF(SLOTS) && !starts_with(rest, SLOTS[slot].mark))
            slot++;
        if (slot == COUNT_OF(SLOTS)) {
            text_add_bytes(&out, rest++, 1);
            continue;
        }
        SLOTS[slot].add(&out, report);
        rest += strlen(SLOTS[slot].mark);
    }
    return text_string(&out);
}
