/* A class arrives: decides which reviews that takes, and enters the result in the outcome. */
#include "classfile/descriptor.h"
#include "verifier/loading/loading.h"
#include "verifier/malformed.h"
#include "verifier/rules/checker.h"

static bool moves_lock(const Summary *summary) {
    FOR_EACH (effect, summary->effects)
        if (!effect->on_throw && effect->when != WHEN_MAYBE &&
            (effect->kind == EFFECT_RELEASE || effect->kind == EFFECT_ACQUIRE))
            return true;
    return false;
}

/* The review's own names end with it. */
static Name lasting(const Loading *loading, Name name) {
    return names_find(loading->names, name, strlen(name));
}

/* `declared` is the wrapper, or a method that it overrides. True if this was not known. */
static bool note_wrapper(Loading *loading, const Method *wrapper, const Method *declared) {
    Name name = lasting(loading, declared->name);
    Name owner = lasting(loading, declared->owner->name);
    if (!owner || !name)
        return false;
    *map_slot(loading->arena, &loading->wrappers, name, NULL) = loading;
    void **slot = map_slot(loading->arena, &loading->wrappers, name, owner);
    NameList *classes = *slot = *slot ? *slot : ARENA_NEW(loading->arena, NameList);
    FOR_EACH (class, *classes)
        if (*class == wrapper->owner->name)
            return false;
    VEC_PUSH(loading->arena, classes, wrapper->owner->name);
    return true;
}

/* Notes the methods that leave a lock taken or released. True if one was not known. */
static bool learn_wrappers(Loading *loading) {
    const Checker *checker = loading->review.checker;
    bool is_news = false;
    FOR_EACH (each, checker->program->methods) {
        const Method *method = *each;
        const MethodFacts *facts = checker->analysis->facts[method->id];
        if (!facts || method->owner->role != ROLE_INPUT || method->access & ACC_PRIVATE ||
            !moves_lock(facts->own))
            continue;
        is_news |= note_wrapper(loading, method, method);
        FOR_EACH (parent, method->parents)
            is_news |= note_wrapper(loading, method, *parent);
    }
    return is_news;
}

static bool mentions_kin_of(Known *user, const Known *known) {
    FOR_EACH (name, *known_mentions(user)) {
        Known *mentioned = loader_find(user->loader, *name);
        if (mentioned && known_descends(mentioned, known))
            return true;
    }
    return false;
}

/* The class, and the loaded ones that were checked without knowing of it. One that neither declares nor wraps
 * matters only to declarations, which may speak of its fields or await its calls. */
static Knowns with_dependants(Known *known, bool wraps) {
    Loading *loading = known->loader->loading;
    Knowns roots = {0};
    VEC_PUSH(&loading->scratch, &roots, known);
    const bool is_notable = wraps || inherits_declarations(known);
    for (Loader *loader = loading->newest; loader; loader = loader->older)
        for (uint32_t i = 0; loader_sees(loader, known->loader) && i < loader->loaded.count; i++) {
            Known *user = loader->loaded.items[i];
            if (user->is_loaded && user->is_selected && (is_notable || inherits_declarations(user)) &&
                mentions_kin_of(user, known) &&
                (wraps ? calls_wrapper(user) : horizon_of(user) != HORIZON_NONE))
                VEC_PUSH(&loading->scratch, &roots, user);
        }
    return roots;
}

/* What a narrow review finds may be owed to a class that it did not see, so only the widest one may refuse.
 */
static void judge(Loading *loading, const Knowns *roots, Horizon horizon) {
    review_classes(loading, roots, horizon);
    if (horizon != HORIZON_ALL && has_blame(loading, roots->items[0]))
        review_classes(loading, roots, HORIZON_ALL);
    assign_blame(loading, roots->items[0]);
}

static bool look_for_wrappers(Known *known, unsigned depth);

/* It is judged on the way, if all that it may wrap in turn has been seen. False if it took no review. */
static bool scout(Known *known, unsigned depth) {
    enum { DEEPEST_SCOUTING = 8 };
    Loading *loading = known->loader->loading;
    if (known->is_scouted || known->is_judged || known->is_loaded || !known->is_selected)
        return false;
    known->is_scouted = true;
    if (!takes_explicit_locks(known))
        return false;
    if (depth < DEEPEST_SCOUTING)
        look_for_wrappers(known, depth + 1);
    review_classes(loading, &(Knowns){&known, 1, 1}, HORIZON_ITSELF);
    learn_wrappers(loading);
    if (depth < DEEPEST_SCOUTING && !has_blame(loading, NULL) && horizon_of(known) == HORIZON_ITSELF)
        assign_blame(loading, NULL);
    return true;
}

/* A wrapper that is known before its caller is checked makes the caller answer for a misuse, and not itself.
 * False if it took no review. */
static bool look_for_wrappers(Known *known, unsigned depth) {
    bool has_reviewed = false;
    MemberRef member;
    for (uint32_t index = 0; next_member(known, &index, &member);) {
        Known *owner = *member.descriptor == '(' ? loader_find(known->loader, member.owner) : NULL;
        if (!owner || owner->has_scouted_lineage)
            continue;
        owner->has_scouted_lineage = true;
        const Knowns lineage = known_lineage(owner);
        FOR_EACH (ancestor, lineage)
            has_reviewed |= scout(*ancestor, depth);
    }
    return has_reviewed;
}

static Horizon widest_horizon(const Knowns *roots) {
    Horizon widest = HORIZON_NONE;
    FOR_EACH (root, *roots) {
        const Horizon horizon = (*root)->is_selected ? horizon_of(*root) : HORIZON_NONE;
        widest = horizon > widest ? horizon : widest;
    }
    return widest;
}

static void check_arrival(Known *known) {
    Loading *loading = known->loader->loading;
    Knowns roots = known->surprises ? with_dependants(known, false) : (Knowns){&known, 1, 1};
    Horizon horizon = HORIZON_NONE;
    known->is_scouted = true;
    if (!known->is_judged) {
        known->findings = (Findings){0};
        horizon = known->is_selected ? horizon_of(known) : HORIZON_NONE;
    }
    const bool has_scouted =
        !known->is_judged && known->is_selected && horizon != HORIZON_ALL && look_for_wrappers(known, 0);
    if (roots.count > 1 || has_scouted)
        horizon = widest_horizon(&roots);
    if (horizon == HORIZON_NONE)
        return;
    judge(loading, &roots, horizon);
    if (!learn_wrappers(loading) && !known->surprises)
        return;
    roots = with_dependants(known, true);
    if (roots.count > 1)
        judge(loading, &roots, widest_horizon(&roots));
}

/* The JVM asks for a class before its supertypes, so a subtype that seemed to load fails with it. */
static void unload_subtypes(const Known *known) {
    for (Loader *loader = known->loader->loading->newest; loader; loader = loader->older)
        for (uint32_t i = 0; loader_sees(loader, known->loader) && i < loader->loaded.count; i++) {
            Known *user = loader->loaded.items[i];
            if (known_descends(user, known))
                user->is_loaded = user->is_judged = false;
        }
}

static Findings refuse_bytes(Loading *loading, const char *name, Malformed why) {
    Findings findings = {0};
    VEC_PUSH(&loading->scratch, &findings, malformed_file(&loading->scratch, name, why));
    finish_findings(&loading->scratch, &findings);
    enter_finding(loading, findings.items);
    return findings;
}

static void settle(Loading *loading, Known *known, const Findings *standing) {
    enter_class(known);
    if (standing->count && loading->enforces) {
        unload_subtypes(known);
        /* What it was refused for may be gone when it is tried again, if that lay in another class. */
        FOR_EACH (finding, *standing)
            known->is_judged &=
                strcmp(finding->place.class_name, dotted_name(&loading->scratch, known->file->name)) == 0;
        return;
    }
    known->is_loaded = true;
    if (!known->is_listed)
        VEC_PUSH(&known->loader->arena, &known->loader->loaded, known);
    known->is_listed = true;
}

Findings admit_class(Loader *loader, const char *name, const uint8_t *bytes, size_t size,
                     const char **class_name) {
    Loading *loading = loader->loading;
    Malformed why = {0};
    bool surprises = false;
    Known *known = loader_receive(loader, name, bytes, size, &why, &surprises);
    *class_name = dotted_name(&loading->scratch, known ? known->file->name : name);
    if (!known)
        return selection_has(&loading->request->selection, name) ? refuse_bytes(loading, name, why)
                                                                 : (Findings){0};
    Findings standing = {0};
    if (known->is_loaded)
        return standing;
    known->surprises |= surprises;
    check_arrival(known);
    FOR_EACH (finding, known->findings)
        if (enter_finding(loading, finding))
            VEC_PUSH(&loading->scratch, &standing, *finding);
    settle(loading, known, &standing);
    return standing;
}
