#include "verifier/rules/checker.h"

#include <string.h>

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

/* From Java 25 on, `main` needs neither `static` nor a parameter. */
bool is_launched(const Method *method) {
    return method_is_class_initializer(method) ||
           (strcmp(method->name, "main") == 0 && !(method->access & ACC_PRIVATE) &&
            (strcmp(method->descriptor, "([Ljava/lang/String;)V") == 0 ||
             strcmp(method->descriptor, "()V") == 0));
}
