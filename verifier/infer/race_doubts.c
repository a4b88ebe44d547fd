/* Reasons why an access that lacks a field's guard may be right all the same. Each makes its finding `low`.
 */
#include "verifier/infer/race_case.h"
#include "verifier/infer/race_order.h"

/* An object that another's lock guards is known to be that one's only where it is reached from it. */
static bool is_reached_from_holder(const Access *access, const Candidate *guard) {
    const Method *method = access->site.facts->method;
    const Class *holder = guard->lock.field ? guard->lock.field->owner : guard->lock.class;
    const bool from_fields =
        access->object.depth || !path_is_nameable(&access->site.facts->values, &access->object);
    return guard->is_relative ||
           (from_fields && !method_is_static(method) && class_is_subtype(method->owner, holder));
}

static bool is_published(const Case *on, const Access *read) {
    FOR_EACH (write, on->compared_writes)
        if (read->writes || !is_published_to(on->field, *write, read))
            return false;
    return true;
}

/* Two locks that are sometimes held together may each guard a part or a phase, as at the ends of a queue. */
static bool holds_partner_lock(const Case *on, const Access *access, const Candidate *guard) {
    FOR_EACH (held, access->held) {
        if (!held->field || held->field->owner != on->field->owner || same_kind(held, &guard->lock))
            continue;
        FOR_EACH (write, on->compared_writes)
            if (holds_kind(&(*write)->held, held, true) && holds_kind(&(*write)->held, &guard->lock, true))
                return true;
    }
    return false;
}

/* A lock that is not re-entrant has stamps, and a read that one of them validates afterwards needs no lock.
 */
static bool is_optimistic(const Access *read, const Candidate *guard) {
    for (const Fact *fact = read->site.fact; !read->writes && fact < end_of_facts(read->site.facts); fact++)
        if (fact->kind == FACT_CALL && fact->link->resolved->owner == guard->lock.class &&
            guard->lock.class->traits & TRAIT_NONREENTRANT)
            return ends_with(fact->link->resolved->descriptor, ")Z");
    return false;
}

/* A helper that alone uses a field is often run by one thread at a time, and locks for something else. */
static bool is_helpers_own(const Case *on, const Access *access, const Candidate *guard) {
    const Method *method = access->site.facts->method;
    return guard->methods == 1 && !on->survey->contexts[method->id].is_entry &&
           (access->writes || access > guard->example);
}

/* Subclasses of one parent each have their own rules for its fields: Vector locks, and ArrayList does not. */
static bool is_guarded_only_by_siblings(const Case *on, const Access *access, const Candidate *guard) {
    FOR_EACH (other, on->compared)
        if (speaks_for(*other, guard) && may_be_one_object(on, access, *other))
            return false;
    return true;
}

/* An iterator locks its collection, but its own position belongs to the one thread that uses it. */
static bool is_cursor(const Case *on, const Candidate *guard) {
    const Path *path = &guard->lock.lock.path;
    return path->root == ROOT_VALUE && path->depth && field_is_outer_instance(path->steps[0]) &&
           is_collection(on->field->owner);
}

static bool is_called_back_by(const Fact *fact, const Method *method, const Program *program) {
    for (unsigned i = 0; fact->kind == FACT_CALL && fact->summary->from_stub && i < fact->operand_count;
         i++) {
        const char *type =
            fact->operands[i].value == VALUE_FIRST_PARAMETER && !(fact->summary->spawns & operand_itself(i))
                ? method_operand_type(fact->link->resolved, i)
                : NULL;
        const Class *interface = type ? program_find_type(program, type) : NULL;
        if (interface && interface->function_name == method->name &&
            (fact->summary->invokes | fact->summary->dispatches) & operand_itself(i))
            return true;
    }
    return false;
}

/* In `synchronized (this) { doPrivileged(this); }` the method `run` is public only because it has to be. */
static bool is_own_callback(const Case *on, const Access *access, const Candidate *guard) {
    const Method *root = on->survey->contexts[access->site.facts->method->id].root;
    FOR_EACH (other, on->compared) {
        const MethodFacts *facts = (*other)->site.facts;
        if (!root || facts->method->owner != root->owner || !speaks_for(*other, guard))
            continue;
        for (const Fact *fact = (*other)->site.fact; fact < end_of_facts(facts); fact++)
            if (is_called_back_by(fact, root, on->survey->checker->program))
                return true;
    }
    return false;
}

static bool calls_between(const Fact *from, const Fact *until, const Method *callee) {
    for (const Fact *fact = from; fact < until; fact++)
        if (fact->kind == FACT_CALL && fact->link->resolved == callee)
            return true;
    return false;
}

static bool writes_under_lock(const MethodFacts *facts, const Field *field) {
    FOR_EACH (fact, facts->facts)
        if (fact->kind == FACT_WRITE && fact->field == field && fact->locks->count)
            return true;
    return false;
}

static bool share_a_counter(const MethodFacts *one, const MethodFacts *other) {
    FOR_EACH (field, one->method->owner->fields)
        if ((field->descriptor[0] == 'I' || field->descriptor[0] == 'J') && writes_under_lock(one, field) &&
            writes_under_lock(other, field))
            return true;
    return false;
}

/* Only `open` and `close` set the field, and they count its users. So it stays put between the two. */
static bool is_pinned_by_count(const Case *on, const Access *read) {
    const MethodFacts *facts = read->site.facts;
    const MethodFacts *opener = NULL;
    const MethodFacts *closer = NULL;
    if (read->writes || read->of_content || !on->field->type)
        return false;
    FOR_EACH (write, on->compared_writes) {
        const MethodFacts **role = (*write)->inner->operands[1].value == VALUE_NULL ? &closer : &opener;
        if (*role && *role != (*write)->site.facts)
            return false;
        *role = (*write)->site.facts;
    }
    return opener && closer && opener != closer && share_a_counter(opener, closer) &&
           calls_between(facts->facts.items, read->site.fact, opener->method) &&
           calls_between(read->site.fact, end_of_facts(facts), closer->method);
}

/* A method that locks another object of its class, as a cache does its parent, does so for that one's sake.
 */
static bool is_lock_of_peer(const Case *on, const Candidate *guard) {
    const Field *holder = guard->lock.field;
    return guard->guarded_methods == 1 && holder && !field_is_static(holder) &&
           holder->owner == on->field->owner && holder->type == on->field->owner;
}

/* The object in the field is locked to be used, and never to be replaced. */
static bool is_own_content(const Case *on, const Candidate *guard) {
    return !on->of_content && guard->lock.field == on->field && !guard->guarded_writers;
}

bool is_doubtful(const Case *on, const Access *access, const Candidate *guard) {
    return !is_reached_from_holder(access, guard) || is_outside_threads(on->survey, access->site) ||
           is_published(on, access) || holds_partner_lock(on, access, guard) ||
           is_optimistic(access, guard) || is_helpers_own(on, access, guard) ||
           is_guarded_only_by_siblings(on, access, guard) || is_cursor(on, guard) ||
           is_own_callback(on, access, guard) || is_pinned_by_count(on, access) ||
           is_lock_of_peer(on, guard) || is_own_content(on, guard);
}
