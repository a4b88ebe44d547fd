/* What could be wrong with a class, told from names alone. Where nothing near it is declared, the checker can
 * only find locks that do not pair or that block their holder, and overrides that break a stub's promise. */
#include "base/text.h"
#include "classfile/code.h"
#include "verifier/loading/loading.h"

static void index_method(Loading *loading, const ClassDecl *class, const MethodDecl *method) {
    FOR_EACH (clause, method->summary) {
        if (clause->kind == CLAUSE_RETURNS_READ_LOCK ||
            (clause->kind == CLAUSE_ACQUIRES && class->traits & TRAIT_NONREENTRANT))
            *map_slot(loading->arena, &loading->blocking, method->name, NULL) = loading;
        if (clause->kind >= CLAUSE_ACQUIRES && clause->kind <= CLAUSE_RELEASES)
            *map_slot(loading->arena, &loading->locking, method->name, NULL) = loading;
        else if (clause->kind == CLAUSE_CALLS)
            *map_slot(loading->arena, &loading->promising, method->name, NULL) = loading;
    }
}

void index_stakes(Loading *loading) {
    FOR_EACH (stub, loading->stubs)
        FOR_EACH (method, stub->methods)
            index_method(loading, stub, method);
    FOR_EACH (spec, loading->specs) {
        void **slot = map_slot(loading->arena, &loading->specs_by_class, spec->name, NULL);
        ClassDecls *specs = *slot = *slot ? *slot : ARENA_NEW(loading->arena, ClassDecls);
        VEC_PUSH(loading->arena, specs, *spec);
        FOR_EACH (method, spec->methods) {
            index_method(loading, spec, method);
            *map_slot(loading->arena, &loading->declared, method->name, NULL) = loading;
        }
    }
}

typedef bool MemberTest(Known *user, MemberRef member);

static bool uses_member(Known *known, MemberTest *test) {
    MemberRef member;
    for (uint32_t index = 0; next_member(known, &index, &member);)
        if (test(known, member))
            return true;
    return false;
}

static bool is_blocking(Known *user, MemberRef member) {
    return *member.descriptor == '(' && map_get(&user->loader->loading->blocking, member.name, NULL);
}

static bool is_locking(Known *user, MemberRef member) {
    return *member.descriptor == '(' && map_get(&user->loader->loading->locking, member.name, NULL);
}

bool takes_explicit_locks(Known *known) {
    return uses_member(known, is_locking);
}

/* A spec may speak of a class that has no file here, such as one of the JDK's. */
static bool is_in_spec(Known *user, MemberRef member) {
    return map_get(&user->loader->loading->declared, member.name, NULL);
}

static bool is_wrapper(Known *user, MemberRef member) {
    const Map *wrappers = &user->loader->loading->wrappers;
    if (!map_get(wrappers, member.name, NULL))
        return false;
    Known *owner = loader_find(user->loader, member.owner);
    const Knowns lineage = owner ? known_lineage(owner) : (Knowns){0};
    FOR_EACH (ancestor, lineage)
        if (map_get(wrappers, member.name, (*ancestor)->file->name))
            return true;
    return map_get(wrappers, member.name, member.owner);
}

bool calls_wrapper(Known *known) {
    return known->loader->loading->wrappers.count && uses_member(known, is_wrapper);
}

bool concerns_locks(Known *user, MemberRef member) {
    return is_locking(user, member) || is_wrapper(user, member) || strstr(member.descriptor, "/locks/") ||
           starts_with(member.name, "this$");
}

/* A write to it may be what makes a guard changeable, which is a finding in the field's own class. */
static bool may_be_foreign_guard(Known *user, MemberRef member) {
    const Known *owner = *member.descriptor == 'L' && member.owner != user->file->name
                             ? loader_find(user->loader, member.owner)
                             : NULL;
    for (uint32_t i = 0; owner && i < owner->file->fields.count; i++) {
        const MemberInfo *field = &owner->file->fields.items[i];
        if (field->name == member.name)
            return (field->access & (ACC_STATIC | ACC_FINAL | ACC_PRIVATE)) == ACC_STATIC;
    }
    return false;
}

/* Code that cannot be decoded is for a review to report. */
static bool enters_monitor(Known *known, const MemberInfo *method) {
    enum { MONITORENTER = 0xc2, MONITOREXIT = 0xc3 };
    const uint8_t *bytes = known->file->bytes + method->code.offset;
    if (!memchr(bytes, MONITORENTER, method->code.length) && !memchr(bytes, MONITOREXIT, method->code.length))
        return false;
    Code code;
    Malformed why;
    if (!code_decode(&known->loader->loading->scratch, known->file, method, &code, &why))
        return true;
    FOR_EACH (instruction, code.instructions)
        if (instruction->opcode == MONITORENTER || instruction->opcode == MONITOREXIT)
            return true;
    return false;
}

static bool has_method_at_stake(Known *known) {
    const Loading *loading = known->loader->loading;
    FOR_EACH (method, known->file->methods)
        if (enters_monitor(known, method) || map_get(&loading->declared, method->name, NULL) ||
            (method->code.length && strstr(method->descriptor, "Ljava/util/") &&
             map_get(&loading->promising, method->name, NULL)))
            return true;
    return false;
}

/* A class mentions itself and its supertypes too. */
static bool is_near_declarations(Known *known) {
    FOR_EACH (name, *known_mentions(known)) {
        Known *mentioned = loader_find(known->loader, *name);
        if (mentioned && inherits_declarations(mentioned))
            return true;
    }
    return known->declares;
}

bool leads_to_orders(Known *known) {
    Loading *loading = known->loader->loading;
    Knowns reached = {0};
    VEC_PUSH(&loading->scratch, &reached, known);
    const uint32_t visit = known->visit = ++loading->last_visit;
    for (uint32_t i = 0; i < reached.count && !known->leads_to_orders; i++) {
        Known *each = reached.items[i];
        known->leads_to_orders = each->leads_to_orders;
        for (uint32_t n = 0; each->orderless_at != loading->growth && n < known_mentions(each)->count; n++) {
            Known *next = loader_find(each->loader, each->mentions.items[n]);
            if (next && next->visit != visit) {
                next->visit = visit;
                VEC_PUSH(&loading->scratch, &reached, next);
            }
        }
    }
    for (uint32_t i = 0; i < reached.count && !known->leads_to_orders; i++)
        reached.items[i]->orderless_at = loading->growth;
    return known->leads_to_orders;
}

/* A callee at any depth may release a lock, or wait while it is held. */
static bool may_hold_lock(Known *known) {
    FOR_EACH (method, known->file->methods)
        if (method->access & ACC_SYNCHRONIZED || enters_monitor(known, method))
            return true;
    return inherits_declarations(known) || takes_explicit_locks(known) || calls_wrapper(known);
}

Horizon horizon_of(Known *known) {
    const Loading *loading = known->loader->loading;
    const bool is_near = is_near_declarations(known);
    if (loading->request->strict || (loading->has_orders && leads_to_orders(known)) ||
        (is_near && (may_hold_lock(known) || uses_member(known, may_be_foreign_guard))))
        return HORIZON_ALL;
    if (is_near || uses_member(known, is_blocking) ||
        (loading->declared.count && uses_member(known, is_in_spec)))
        return HORIZON_NEIGHBOURS;
    return takes_explicit_locks(known) || calls_wrapper(known) || has_method_at_stake(known) ? HORIZON_ITSELF
                                                                                             : HORIZON_NONE;
}
