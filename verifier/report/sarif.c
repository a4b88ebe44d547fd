/* SARIF 2.1.0, as far as code-scanning services use it. docs/reports.md says what goes where. */
#include <inttypes.h>

#include "verifier/report/escape.h"
#include "verifier/report/json.h"
#include "verifier/report/page.h"
#include "verifier/report/rule_help.h"
#include "verifier/report/witness.h"

static const char SCHEMA[] =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/* In a message, `{0}` is a placeholder and `[text](target)` a link (sections 3.11.5 and 3.11.6). */
static void put_text(Node parent, const char *key, const char *raw) {
    const char *printable = as_printable(parent.arena, raw);
    const bool looks_like_link = strstr(printable, "](");
    Text text = {.arena = parent.arena};
    for (const char *at = printable; *at; at++) {
        if (*at == '{' || *at == '}')
            text_add_bytes(&text, at, 1);
        else if (looks_like_link && strchr("[]\\", *at))
            text_add(&text, "\\");
        text_add_bytes(&text, at, 1);
    }
    put_string(put_object(parent, key), "text", text_string(&text));
}

static const char *uri_of(Arena *arena, const char *path) {
    static const char PLAIN[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~/$!";
    Text uri = {.arena = arena};
    text_add(&uri, *path == '/' ? "file://" : "");
    for (; *path; path++)
        text_printf(&uri, strchr(PLAIN, *path) ? "%c" : "%%%02X", (unsigned char)*path);
    return text_string(&uri);
}

static const char *id_of_root(Arena *arena, const SourceRoot *root) {
    return root->number == 1 ? "%SRCROOT%" : arena_printf(arena, "%%SRCROOT%u%%", root->number);
}

static Node put_file(Node location, SourceName name) {
    const Node physical = put_object(location, "physicalLocation");
    const Node artifact = put_object(physical, "artifactLocation");
    put_string(artifact, "uri", uri_of(location.arena, name.path));
    if (name.root)
        put_string(artifact, "uriBaseId", id_of_root(location.arena, name.root));
    return physical;
}

static void put_member(Node location, const Place *place) {
    if (!place->class_name)
        return;
    const Node member = put_object(put_array(location, "logicalLocations"), NULL);
    put_string(member, "fullyQualifiedName",
               place->method ? arena_printf(location.arena, "%s.%s", place->class_name, place->method)
                             : place->class_name);
    put_string(member, "kind", place->method ? "function" : "type");
}

/* Code scanning wants a line for everything, so a place without one gets the first. */
static void put_location(Node location, const Report *report, const Place *place) {
    const SourceName name = source_name(report->sources, place);
    if (name.path)
        put_number(put_object(put_file(location, name), "region"), "startLine",
                   place->line ? place->line : 1);
    put_member(location, place);
}

static void put_malformed(Node location, const Finding *finding) {
    const Node physical = put_file(location, (SourceName){NULL, finding->place.file});
    if (finding->offset >= 0)
        put_number(put_object(physical, "region"), "byteOffset", finding->offset);
    put_member(location, &finding->place);
}

static void put_step(Node location, const Report *report, const TraceStep *step) {
    const char *name = place_name(location.arena, &step->place);
    put_location(location, report, &step->place);
    put_text(location, "message",
             name ? arena_printf(location.arena, "%s %s", name, step->note) : step->note);
}

static void put_related(Node result, const Report *report, const Finding *finding) {
    const Node related = put_array(result, "relatedLocations");
    FOR_EACH (step, finding->trace) {
        const Node location = put_object(related, NULL);
        put_number(location, "id", step - finding->trace.items + 1);
        put_step(location, report, step);
    }
}

static void put_flow(Node result, const Report *report, const Finding *finding) {
    const Node flows = put_array(put_object(put_array(result, "codeFlows"), NULL), "threadFlows");
    const ThreadRuns runs = witness_of(result.arena, finding);
    FOR_EACH (run, runs) {
        const Node flow = put_object(flows, NULL);
        put_string(flow, "id", arena_printf(result.arena, "thread %td", run - runs.items + 1));
        const Node locations = put_array(flow, "locations");
        FOR_EACH (step, *run)
            put_step(put_object(put_object(locations, NULL), "location"), report, step);
    }
}

static const char *message_of(Arena *arena, const Finding *finding) {
    const Place *place = &finding->place;
    Text text = {.arena = arena};
    text_add(&text, finding->message);
    if (finding->rule != RULE_MALFORMED_CLASS && place->method && !place->line && place->pc != NO_PC)
        text_printf(&text, " (%s, pc %d)", place_name(arena, place), place->pc);
    if (finding->advice)
        text_printf(&text, ". Fix: %s", finding->advice);
    text_add(&text, ".");
    return text_string(&text);
}

/* GitHub tells alerts apart by the second key alone. */
static void put_fingerprints(Node result, const Finding *finding) {
    const Node prints = put_object(result, "partialFingerprints");
    put_string(prints, "safejvml/v1", arena_printf(result.arena, "%016" PRIx64, finding->fingerprint));
    put_string(prints, "primaryLocationLineHash",
               arena_printf(result.arena, "%016" PRIx64 ":1", finding->fingerprint));
}

static void put_result(Node result, const Report *report, const Finding *finding) {
    static const char *const LEVELS[] = {
        [CONFIDENCE_CERTAIN] = "error", [CONFIDENCE_HIGH] = "warning", [CONFIDENCE_LOW] = "note"};
    put_string(result, "ruleId", rule_name(finding->rule));
    put_number(result, "ruleIndex", finding->rule);
    put_string(result, "level", LEVELS[finding->confidence]);
    put_text(result, "message", message_of(result.arena, finding));
    const Node location = put_object(put_array(result, "locations"), NULL);
    if (finding->rule == RULE_MALFORMED_CLASS)
        put_malformed(location, finding);
    else
        put_location(location, report, &finding->place);
    put_fingerprints(result, finding);
    if (finding->trace.count) {
        put_related(result, report, finding);
        put_flow(result, report, finding);
    }
    const Node properties = put_object(result, "properties");
    put_string(properties, "subject", finding->subject);
    put_string(properties, "confidence", confidence_name(finding->confidence));
}

static void put_rule(Node node, Rule rule) {
    const RuleHelp *help = rule_help(rule);
    const bool is_inferred = rule == RULE_RACE || rule == RULE_DEADLOCK;
    put_string(node, "id", rule_name(rule));
    put_text(node, "shortDescription", help->title);
    put_text(node, "fullDescription", arena_printf(node.arena, "%s. %s", help->title, help->harm));
    put_text(
        node, "help",
        arena_printf(node.arena, "%s %s See %s in safejvml's manual.", help->harm, help->remedy, help->page));
    put_string(put_object(node, "defaultConfiguration"), "level", is_inferred ? "warning" : "error");
    const Node properties = put_object(node, "properties");
    put_string(put_array(properties, "tags"), NULL, "concurrency");
    put_string(properties, "precision", is_inferred ? "medium" : "high");
}

static void put_tool(Node run, const Report *report) {
    const Node driver = put_object(put_object(run, "tool"), "driver");
    put_string(driver, "name", "safejvml");
    put_string(driver, "version", report->version);
    put_string(driver, "semanticVersion", report->version);
    const Node rules = put_array(driver, "rules");
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        put_rule(put_object(rules, NULL), rule);
}

static void put_notification(Node notifications, const char *level, const char *text) {
    const Node node = put_object(notifications, NULL);
    put_string(node, "level", level);
    put_text(node, "message", text);
}

static void put_invocation(Node run, const Outcome *outcome) {
    const Node invocation = put_object(put_array(run, "invocations"), NULL);
    put_boolean(invocation, "executionSuccessful", !outcome_has_bad_input(outcome));
    const Node notifications = put_array(invocation, "toolExecutionNotifications");
    FOR_EACH (error, outcome->errors)
        put_notification(notifications, "error", *error);
    FOR_EACH (warning, outcome->warnings)
        put_notification(notifications, "warning", *warning);
    FOR_EACH (entry, outcome->stale)
        put_notification(notifications, "note",
                         arena_printf(run.arena, "%s:%u: stale baseline entry: %s", entry->file, entry->line,
                                      entry->finding));
}

static void put_roots(Node run, const SourceTree *sources) {
    if (!source_root(sources, 1))
        return;
    const Node roots = put_object(run, "originalUriBaseIds");
    for (uint32_t number = 1; source_root(sources, number); number++) {
        const SourceRoot *root = source_root(sources, number);
        const char *uri = uri_of(run.arena, root->path);
        put_string(put_object(roots, id_of_root(run.arena, root)), "uri",
                   ends_with(root->path, "/") ? uri : arena_printf(run.arena, "%s/", uri));
    }
}

static void put_log(Node root, const Report *report) {
    put_string(root, "$schema", SCHEMA);
    put_string(root, "version", "2.1.0");
    const Node run = put_object(put_array(root, "runs"), NULL);
    put_tool(run, report);
    put_invocation(run, report->outcome);
    put_roots(run, report->sources);
    const Node results = put_array(run, "results");
    FOR_EACH (finding, report->outcome->findings)
        put_result(put_object(results, NULL), report, finding);
    const Node properties = put_object(run, "properties");
    put_string(properties, "command", report->outcome->command);
    put_string(properties, "verdict", verdict_name(report->outcome->verdict));
    put_summary(properties, report->outcome);
}

const char *report_as_sarif(Arena *arena, const Report *report) {
    return json_document(arena, (JsonStyle){.escape = as_printable}, put_log, report);
}
