/* What could be wrong with a class, told from names alone. Where nothing near it is declared, the checker can
 * only find locks that do not pair or that block their holder, and overrides that break a stub's promise. */
#include "base/text.h"
#include "classfile/screen.h"
#include "verifier/loading/loading.h"

typedef bool MemberTest(Known *user, MemberRef member);

static bool uses_member(Known *known, MemberTest *test) {
    MemberRef member;
    for (uint32_t index = 0; next_member(known, &index, &member);)
        if (test(known, member))
            return true;
    return false;
}

/* A class of the program that names a method as a lock does is likely to wrap one. */
static MemberRef by_name_unless_in_jdk(MemberRef member) {
    return (MemberRef){starts_with(member.owner, "java/") ? member.owner : NULL, member.name,
                       member.descriptor};
}

static bool is_blocking(Known *user, MemberRef member) {
    return index_has(&user->loader->loading->blocking, user, by_name_unless_in_jdk(member));
}

static bool is_locking(Known *user, MemberRef member) {
    return index_has(&user->loader->loading->locking, user, by_name_unless_in_jdk(member));
}

bool takes_explicit_locks(Known *known) {
    return uses_member(known, is_locking);
}

/* A spec may speak of a class that has no file here, such as one of the JDK's. */
static bool is_in_spec(Known *user, MemberRef member) {
    return index_has(&user->loader->loading->declared, user,
                     (MemberRef){NULL, member.name, member.descriptor});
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

/* An operand may look like one of these opcodes too. */
static bool may_enter_monitor(const Known *known, const MemberInfo *method) {
    enum { MONITORENTER = 0xc2, MONITOREXIT = 0xc3 };
    const uint8_t *bytes = known->file->bytes + method->code.offset;
    return memchr(bytes, MONITORENTER, method->code.length) ||
           memchr(bytes, MONITOREXIT, method->code.length);
}

typedef enum { MONITORS_NONE, MONITORS_ORDERLY, MONITORS_UNUSUAL } Monitors;

/* Code that cannot be decoded is for a review to report. */
static Monitors monitors_of(const Known *known, const MemberInfo *method) {
    Arena *scratch = &known->loader->loading->scratch;
    Code code;
    Malformed why;
    if (!may_enter_monitor(known, method))
        return MONITORS_NONE;
    if (!code_decode(scratch, known->file, method, &code, &why))
        return MONITORS_UNUSUAL;
    FOR_EACH (instruction, code.instructions)
        if (OPCODES[instruction->opcode].action >= ACTION_MONITOR_ENTER)
            return code_is_orderly(scratch, method, &code, stack_effects_of(scratch, known->file))
                       ? MONITORS_ORDERLY
                       : MONITORS_UNUSUAL;
    return MONITORS_NONE;
}

static bool has_method_at_stake(Known *known) {
    const Loading *loading = known->loader->loading;
    FOR_EACH (method, known->file->methods)
        if (monitors_of(known, method) == MONITORS_UNUSUAL ||
            is_in_spec(known, (MemberRef){NULL, method->name, method->descriptor}) ||
            (method->code.length &&
             index_has(&loading->promising, known,
                       (MemberRef){known->file->name, method->name, method->descriptor})))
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

static bool leads_to_orders(Known *known) {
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

bool bears_on_orders(Known *known) {
    return leads_to_orders(known) || may_relay(known);
}

/* A callee at any depth may release a lock, or wait while it is held. */
static bool may_hold_lock(Known *known) {
    FOR_EACH (method, known->file->methods)
        if (method->access & ACC_SYNCHRONIZED || monitors_of(known, method) != MONITORS_NONE)
            return true;
    return inherits_declarations(known) || takes_explicit_locks(known) || calls_wrapper(known);
}

Horizon horizon_of(Known *known) {
    const Loading *loading = known->loader->loading;
    const bool is_near = is_near_declarations(known);
    if (loading->request->strict || (loading->has_orders && bears_on_orders(known)) ||
        (is_near && (may_hold_lock(known) || uses_member(known, may_be_foreign_guard))))
        return HORIZON_ALL;
    if (is_near || uses_member(known, is_blocking) ||
        (loading->declared.count && uses_member(known, is_in_spec)))
        return HORIZON_NEIGHBOURS;
    return takes_explicit_locks(known) || calls_wrapper(known) || has_method_at_stake(known) ? HORIZON_ITSELF
                                                                                             : HORIZON_NONE;
}
