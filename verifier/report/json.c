/* The report for programs. */
#include "verifier/report/json.h"

#include <inttypes.h>

#include "verifier/report/escape.h"

enum { SCHEMA = 1 };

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
    const Node trace = put_array(parent, "trace");
    FOR_EACH (step, finding->trace) {
        const Node node = put_object(trace, NULL);
        put_place(node, &step->place);
        put_string(node, "note", step->note);
        put_number_if(node, "thread", step->thread, step->thread);
    }
}

static void put_finding(Node findings, const Finding *finding) {
    const Node node = put_object(findings, NULL);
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
    const Node findings = put_array(root, "findings");
    FOR_EACH (finding, outcome->findings)
        put_finding(findings, finding);
}

static void put_field_counts(Node summary, const FieldCounts *counts) {
    const Node node = put_object(summary, "fields");
    put_number(node, "total", counts->total);
    put_number(node, "proved", counts->proved);
    put_number(node, "violated", counts->violated);
    put_number(node, "trusted", counts->trusted);
    put_number(node, "undeclared", counts->undeclared);
}

void put_summary(Node root, const Outcome *outcome) {
    const Node node = put_object(root, "summary");
    put_number(node, "classes", outcome->classes);
    put_number(node, "methods", outcome->methods);
    put_number(node, "hidden", outcome->hidden);
    put_field_counts(node, &outcome->fields);
    put_number(node, "declarations", outcome->declarations);
    put_number(node, "skipped_methods", outcome->skipped_methods);
    put_number(node, "trusted_asserts", outcome->trusted_asserts);
    put_number(node, "over_budget", outcome->over_budget);
    put_number(node, "baselined", outcome->baselined);
    put_number(node, "excluded", outcome->excluded);
}

static void put_trusted(Node root, const Outcome *outcome) {
    const Node trusted = put_array(root, "trusted");
    FOR_EACH (item, outcome->trusted) {
        const Node node = put_object(trusted, NULL);
        put_string(node, "subject", item->subject);
        put_string(node, "reason", item->reason);
    }
}

static void put_stale(Node root, const Outcome *outcome) {
    const Node stale = put_array(root, "stale");
    FOR_EACH (entry, outcome->stale) {
        const Node node = put_object(stale, NULL);
        put_string(node, "file", entry->file);
        put_number(node, "line", entry->line);
        put_string(node, "finding", entry->finding);
        put_string(node, "reason", entry->reason);
        put_string(node, "fingerprint", arena_printf(node.arena, "%016" PRIx64, entry->fingerprint));
    }
}

void put_reservations(Node root, const Outcome *outcome) {
    put_trusted(root, outcome);
    put_strings(root, "unknown_classes", &outcome->unknown_classes);
    put_stale(root, outcome);
}

static void put_verification(Node root, const Outcome *outcome) {
    put_string(root, "verdict", verdict_name(outcome->verdict));
    put_boolean(root, "strict", outcome->strict);
    put_summary(root, outcome);
    put_findings(root, outcome);
    put_reservations(root, outcome);
}

static void put_instruction(Node instructions, const ListingRow *row) {
    const Node node = put_object(instructions, NULL);
    put_number(node, "pc", row->pc);
    put_number_if(node, "line", row->line, row->line);
    put_string(node, "instruction", row->instruction);
    put_boolean(node, "reachable", row->reachable);
    put_strings(node, "locals", &row->locals);
    put_strings(node, "stack", &row->stack);
    put_strings(node, "locks", &row->locks);
    put_strings(node, "levels", &row->levels);
    put_strings(node, "ended", &row->ended);
}

static void put_listing(Node methods, const Listing *listing) {
    const Node node = put_object(methods, NULL);
    put_method(node, &listing->place);
    put_source(node, &listing->place);
    put_string(node, "signature", listing->signature);
    put_strings(node, "notes", &listing->notes);
    const Node instructions = put_array(node, "instructions");
    FOR_EACH (row, listing->rows)
        put_instruction(instructions, row);
}

static void put_explanation(Node root, const Report *report) {
    const Node methods = put_array(root, "methods");
    FOR_EACH (listing, *report->listings)
        put_listing(methods, listing);
    put_findings(root, report->outcome);
}

static void put_stamped(Node root, const Stamped *stamped) {
    put_string(root, "output", stamped->output);
    const Node node = put_object(root, "summary");
    put_number(node, "classes", stamped->classes);
    put_number(node, "declaring", stamped->declaring);
    put_number(node, "changed", stamped->changed);
    put_number(node, "signatures_dropped", stamped->signatures_dropped);
}

static void put_report(Node root, const Report *report) {
    put_number(root, "schema", SCHEMA);
    const Node tool = put_object(root, "tool");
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

const char *report_as_json(Arena *arena, const Report *report) {
    return json_document(arena, (JsonStyle){.escape = as_unicode}, put_report, report);
}
