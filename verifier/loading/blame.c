/* Gives each finding of a review to the class that has to answer for it. That is the class that it is in,
 * unless this one runs already or the finding is a cycle: then it is the last to arrive of the classes that
 * make it. */
#include "verifier/loading/loading.h"
#include "verifier/rules/rules.h"

static Known *known_at(Loading *loading, const Place *place) {
    return known_in_review(&loading->review, class_in_review(loading, place->class_name));
}

static bool misses_nestmate(const Known *known) {
    const Known *host = known->file->nest_host ? loader_find(known->loader, known->file->nest_host) : known;
    for (uint32_t i = 0; host && i < host->file->nest_members.count; i++)
        if (!loader_find(known->loader, host->file->nest_members.items[i]))
            return true;
    return !host;
}

static const Method *method_at(Loading *loading, const Place *place) {
    const Class *class = class_in_review(loading, place->class_name);
    for (uint32_t i = 0; class && place->method && i < class->methods.count; i++) {
        const Method *method = &class->methods.items[i];
        if (strcmp(method->name, place->method) == 0 && strcmp(method->descriptor, place->descriptor) == 0)
            return method;
    }
    return NULL;
}

/* A private or synthetic method that nothing in sight calls, where not all callers can be in sight. */
static bool awaits_caller(const Review *review, const Method *method) {
    const bool is_for_nest =
        method->access & ACC_SYNTHETIC ||
        (method->access & ACC_PRIVATE && misses_nestmate(known_in_review(review, method->owner)));
    return is_for_nest && !method_rules(review->checker, method)->callers.count;
}

static bool calls_unknown_class(const Method *method) {
    FOR_EACH (use, method->uses)
        if (use_is_call(*use) && method->owner->links[use->index].method->named->role == ROLE_UNKNOWN)
            return true;
    return method->initializer && class_has_unknown_ancestor(method->owner);
}

static bool has_explicit_guard(const Checker *checker) {
    FOR_EACH (field, checker->program->fields)
        FOR_EACH (guard, field_rules(checker, *field)->guards)
            if (guard->lock.mode != MODE_MONITOR)
                return true;
    return false;
}

/* Unknown code may turn out to keep a new object private, to call a lambda at once, or to take a lock. */
static bool awaits_callee(const Review *review, const Method *method) {
    return calls_unknown_class(written_in(method)) &&
           (method->initializer || method->enclosing || has_explicit_guard(review->checker));
}

static bool awaits_class(Loading *loading, const Place *place) {
    const Method *method = method_at(loading, place);
    return method && (awaits_caller(&loading->review, method) || awaits_callee(&loading->review, method));
}

static bool names_lacking_class(Loading *loading, const Known *known) {
    FOR_EACH (lack, *loading->review.checker->program->lacks)
        if (known_in_review(&loading->review, lack->from) == known)
            return true;
    return false;
}

/* Where classes cannot be read ahead, one that is missing may still come, and the check is then repeated. */
static bool is_premature(Loading *loading, Known *known, const Finding *finding) {
    if (loading->request->strict)
        return false;
    bool may_pass = finding->rule == RULE_BAD_DECLARATION ? names_lacking_class(loading, known)
                                                          : awaits_class(loading, &finding->place);
    FOR_EACH (step, finding->trace)
        may_pass |= awaits_class(loading, &step->place);
    return may_pass && !loader_could_read(known->loader, known->file->name);
}

static bool names_foreign_level(const NameList *levels) {
    FOR_EACH (level, *levels)
        if (strchr(*level, '.'))
            return true;
    return false;
}

/* A class that only holds levels for others to name may never load, so no cycle waits for it. */
static void add_maker(Loading *loading, const Finding *finding, const Place *place, Knowns *makers) {
    const Class *class = class_in_review(loading, place->class_name);
    bool makes = class && class->file && finding->rule != RULE_LEVEL_CYCLE;
    for (uint32_t i = 0; class && class->decl && i < class->decl->levels.count; i++) {
        const LevelDecl *level = &class->decl->levels.items[i];
        makes |= names_foreign_level(&level->below) || names_foreign_level(&level->above);
    }
    if (makes)
        VEC_PUSH(&loading->scratch, makers, known_in_review(&loading->review, class));
}

static Knowns makers_of(Loading *loading, const Finding *finding) {
    Knowns makers = {0};
    add_maker(loading, finding, &finding->place, &makers);
    FOR_EACH (step, finding->trace)
        add_maker(loading, finding, &step->place, &makers);
    return makers;
}

static bool is_cycle(Loading *loading, const Finding *finding) {
    return finding->rule == RULE_DEADLOCK ||
           (finding->rule == RULE_LEVEL_CYCLE && makers_of(loading, finding).count);
}

/* The makers that have not arrived lose their judgement, so that each is reviewed when it does. */
static bool waits_for_makers(Loading *loading, const Finding *finding, const Known *arrival) {
    const Knowns makers = makers_of(loading, finding);
    bool has_arrival = false;
    bool is_whole = true;
    FOR_EACH (maker, makers) {
        const bool is_here = *maker == arrival || (*maker)->is_loaded;
        has_arrival |= *maker == arrival;
        is_whole &= is_here;
        (*maker)->is_judged &= is_here;
    }
    return is_cycle(loading, finding) ? !is_whole : !is_whole && !has_arrival;
}

/* A finding that was let pass stays settled. One that got a class refused is that class's for as long as it
 * is in sight, unless it arrives again. */
static bool is_settled(Loading *loading, const Finding *finding, const Known *home, const Known *arrival) {
    Name culprit = map_get(&home->loader->answered, home, number_as_key((uintptr_t)finding->fingerprint));
    if (!culprit || (arrival && culprit == arrival->file->name))
        return false;
    const Class *class = program_find(loading->review.checker->program, culprit, strlen(culprit));
    return !loading->enforces || (class && class->file);
}

static Known *culprit_of(Loading *loading, const Finding *finding, Known *arrival) {
    Known *home = known_at(loading, &finding->place);
    if (!home || !(home->is_selected || is_cycle(loading, finding) || finding->rule == RULE_BAD_DECLARATION))
        return NULL;
    if (!home->is_loaded && !is_cycle(loading, finding))
        return is_premature(loading, home, finding) ? NULL : home;
    if (finding->confidence == CONFIDENCE_LOW && !loading->request->strict)
        return NULL;
    const bool passes = is_settled(loading, finding, home, arrival) || is_premature(loading, home, finding) ||
                        waits_for_makers(loading, finding, arrival);
    return passes ? NULL : arrival;
}

bool has_blame(Loading *loading, Known *arrival) {
    FOR_EACH (finding, loading->review.findings)
        if (finding->confidence != CONFIDENCE_LOW && culprit_of(loading, finding, arrival))
            return true;
    return false;
}

void assign_blame(Loading *loading, Known *arrival) {
    const Review *review = &loading->review;
    for (uint32_t i = 0; i < review->checked.count; i++) {
        Known *known = review->checked.items[i];
        revise_stock(known, review->checker->program->classes.items[i]);
        known->findings = (Findings){0};
        known->is_judged = !known->is_loaded;
    }
    FOR_EACH (finding, review->findings) {
        Known *home = known_at(loading, &finding->place);
        Known *culprit = culprit_of(loading, finding, arrival);
        if (!culprit)
            continue;
        VEC_PUSH(&culprit->loader->arena, &culprit->findings, finding_copy(&culprit->loader->arena, finding));
        *map_slot(&home->loader->arena, &home->loader->answered, home,
                  number_as_key((uintptr_t)finding->fingerprint)) = (void *)culprit->file->name;
    }
}
