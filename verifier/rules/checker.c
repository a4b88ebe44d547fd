#include "verifier/rules/checker.h"

#include "verifier/rules/describe.h"

const Method *written_in(const Method *method) {
    for (unsigned depth = 0; method->enclosing && depth < DEEPEST_NESTING; depth++)
        method = method->enclosing;
    return method;
}

const CallGraph *call_graph_of(Checker *checker) {
    if (!checker->call_graph)
        checker->call_graph = call_graph_build(checker->arena, checker->analysis);
    return checker->call_graph;
}

const Method *method_named_by(const Fact *fact) {
    return fact->kind == FACT_CALL     ? fact->link->resolved
           : fact->kind == FACT_LAMBDA ? fact->lambda->body->resolved
                                       : NULL;
}

static const char *class_trust(const Class *class) {
    return class->decl ? class->decl->trusted : NULL;
}

const char *method_trust(const Method *method) {
    if (method->decl && method->decl->trusted)
        return method->decl->trusted;
    method = written_in(method);
    return method->decl && method->decl->trusted ? method->decl->trusted : class_trust(method->owner);
}

const char *field_trust(const Field *field) {
    return field->decl && field->decl->trusted ? field->decl->trusted : class_trust(field->owner);
}

Path path_at_call(const Checker *checker, Site call, const Path *path) {
    return path_substitute(scope_of(checker->analysis, call.facts), path, call.fact->operands,
                           call.fact->operand_count, VALUE_UNSET);
}

Lock lock_at_call(const Checker *checker, Site call, const Lock *lock) {
    return lock_named(path_at_call(checker, call, &lock->path), lock->mode);
}

static Path in_constructor(const Summary *constructor, const Path *path) {
    FOR_EACH (binding, constructor->bindings)
        if (path->value == VALUE_FIRST_PARAMETER && path->depth && binding->field == path->steps[0]) {
            Path field = *path;
            field.depth = 1;
            return path_replace_prefix(path, &field, &binding->path);
        }
    return *path;
}

static bool covers_at_every_call(const Checker *checker, const Method *method, const Lock *held,
                                 const Lock *wanted) {
    const MethodRules *rules = method_rules(checker, method);
    FOR_EACH (caller, rules->callers) {
        const Site call = {caller->facts, caller->fact};
        const Lock given = lock_at_call(checker, call, held);
        const Lock needed = lock_at_call(checker, call, wanted);
        if (caller->closure || !lock_covers(&given, &needed))
            return false;
    }
    return rules->inherits;
}

static bool covers_by_construction(const Checker *checker, const Class *class, const Lock *held,
                                   const Lock *wanted) {
    bool covers = false;
    if (held->path.value != VALUE_FIRST_PARAMETER || wanted->path.value != VALUE_FIRST_PARAMETER)
        return false;
    FOR_EACH (method, class->methods) {
        if (!method_is_constructor(method))
            continue;
        const Summary *summary = summary_of_method(&checker->analysis->summaries, method);
        const Lock given = {in_constructor(summary, &held->path), held->mode};
        const Lock needed = {in_constructor(summary, &wanted->path), wanted->mode};
        covers = lock_covers(&given, &needed) || covers_at_every_call(checker, method, &given, &needed);
        if (!covers)
            break;
    }
    return covers;
}

bool requires_lock(const Checker *checker, const Guards *required, const Class *class, const Lock *lock) {
    FOR_EACH (guard, *required)
        if (lock_covers(&guard->lock, lock) ||
            (class && covers_by_construction(checker, class, &guard->lock, lock)))
            return true;
    return false;
}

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
