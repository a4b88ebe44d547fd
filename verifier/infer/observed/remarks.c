/* Says in a comment why a field that the runs touched has no declaration. */
#include "verifier/infer/observed/discovery.h"
#include "verifier/rules/describe.h"

enum { MOST_WITNESSES = 400, LONGEST_LINE = 100 };

static bool changes(const Discovery *discovery, const Field *field, const Witness *witness) {
    return witness->sighting->writes || changes_content_in(discovery, field, witness->method);
}

static bool have_common_name(const Witness *one, const Witness *other) {
    FOR_EACH (left, one->sighting->locks)
        FOR_EACH (right, other->sighting->locks)
            if (*left == *right && **left != 'r')
                return true;
    return false;
}

static bool has_lost_all_locks(const Witness *witness) {
    return witness->sighting->sharing >= SHARING_HANDED && !witness->sighting->has_common_lock;
}

/* Locks that no guard can name may be two objects under one name, or one under two. */
static bool have_common_lock(const Witness *one, const Witness *other) {
    FOR_EACH (lock, one->locks)
        if (witness_holds(one, lock->text) && witness_holds(other, lock->text))
            return true;
    if (has_lost_all_locks(one) || has_lost_all_locks(other))
        return false;
    return have_common_name(one, other);
}

/* One of the witnesses, if each object that was passed on kept to some lock that no guard can name. */
static const Witness *under_foreign_lock(const SeenField *seen) {
    const Witness *found = NULL;
    FOR_EACH (witness, seen->witnesses) {
        if (has_lost_all_locks(witness) ||
            (witness->sighting->sharing == SHARING_ALONE && !witness->sighting->locks.count))
            return NULL;
        if (!found && witness->sighting->has_common_lock && !witness->locks.count)
            found = witness;
    }
    return found;
}

typedef struct {
    const Witness *one, *other;
    unsigned weight; /* how telling they are; 0 if they are no conflict */
} Conflict;

static bool holds_intended_lock(const Discovery *discovery, const Field *field, const Witness *witness) {
    FOR_EACH (lock, witness->locks)
        if (accesses_under(discovery, field, &lock->guard, false))
            return true;
    return false;
}

/* `one` changes the field. Objects that stayed with one thread only tell if they break a lock's discipline.
 */
static Conflict conflict_of(const Witness *one, const Witness *other, bool breaks_a_guard) {
    const Sighting *left = one->sighting;
    const Sighting *right = other->sighting;
    const bool has_two_threads = left->thread != right->thread;
    const unsigned passed_on =
        (left->sharing >= SHARING_HANDED) + (unsigned)(right->sharing >= SHARING_HANDED);
    if (one == other || have_common_lock(one, other) || !(passed_on || breaks_a_guard))
        return (Conflict){0};
    return (Conflict){one, other,
                      1 + 16U * !have_common_name(one, other) + 8U * has_two_threads + 2 * passed_on +
                          breaks_a_guard};
}

static Conflict clearest_conflict(const Discovery *discovery, const Field *field) {
    const SeenField *seen = &discovery->fields[field->id];
    Conflict best = {0};
    unsigned writers = 0;
    bool *is_guarded = ARENA_ARRAY(discovery->arena, bool, seen->witnesses.count);
    for (uint32_t i = 0; i < seen->witnesses.count; i++)
        is_guarded[i] = holds_intended_lock(discovery, field, &seen->witnesses.items[i]);
    FOR_EACH (one, seen->witnesses)
        if (writers < MOST_WITNESSES && changes(discovery, field, one)) {
            writers++;
            FOR_EACH (other, seen->witnesses) {
                const Conflict conflict = conflict_of(one, other,
                                                      is_guarded[one - seen->witnesses.items] ||
                                                          is_guarded[other - seen->witnesses.items]);
                best = conflict.weight > best.weight ? conflict : best;
            }
        }
    return best;
}

/* A line break in a name would start what looks like a witness of its own. */
static const char *on_one_line(char *text) {
    for (char *at = strchr(text, '\n'); at; at = strchr(at, '\n'))
        *at = ' ';
    return text;
}

static const char *show_witness(const Discovery *discovery, const Field *field, const Witness *witness) {
    Arena *arena = discovery->arena;
    const Sighting *sighting = witness->sighting;
    const char *method =
        witness->method
            ? show_method(arena, witness->method)
            : arena_printf(arena, "%s.%s", class_short_name(arena, sighting->at.class), sighting->at.method);
    const char *verb = sighting->writes ? "written" : changes(discovery, field, witness) ? "changed" : "read";
    const char *where = on_one_line(
        arena_printf(arena, "%s by thread \"%s\" in %s%s", verb, sighting->thread, method,
                     sighting->at.line ? arena_printf(arena, ", line %u", sighting->at.line) : ""));
    const char *locks =
        on_one_line(arena_printf(arena, "holding %s%s", show_locks(arena, sighting),
                                 sighting->sharing == SHARING_BEFORE ? ", before sharing" : ""));
    return arena_printf(arena, "  %s,%s%s", where,
                        strlen(where) + strlen(locks) > LONGEST_LINE ? "\n    " : " ", locks);
}

static const char *other_remark(const Discovery *discovery, const SeenField *seen) {
    const Witness *locked = under_foreign_lock(seen);
    if (seen->proposal && seen->proposal->objection)
        return seen->proposal->objection;
    if (locked)
        return arena_printf(discovery->arena, "left out: always used under a lock that no guard can name: %s",
                            show_locks(discovery->arena, locked->sighting));
    if (seen->widest == SHARING_ALONE && seen->inferred.comment && !seen->inferred.during)
        return arena_printf(discovery->arena, "%s; no second thread was seen to touch it",
                            seen->inferred.comment);
    return NULL;
}

bool remark_on(Discovery *discovery, const Field *field) {
    SeenField *seen = &discovery->fields[field->id];
    const Conflict conflict = under_foreign_lock(seen) ? (Conflict){0} : clearest_conflict(discovery, field);
    seen->remark = conflict.weight
                       ? arena_printf(discovery->arena, "conflict: %s without a common lock\n%s\n%s",
                                      seen->inferred.during ? "what it holds was seen" : "seen",
                                      show_witness(discovery, field, conflict.one),
                                      show_witness(discovery, field, conflict.other))
                       : other_remark(discovery, seen);
    return conflict.weight;
}
