/* The search goes from a method's entry to its callers, and on to theirs. An entry that is met again on the
 * way is taken to be fine, as it is if all else is: that is how recursive helpers keep their lock. */
#include "verifier/rules/search.h"

#include "verifier/rules/intervals.h"
#include "verifier/rules/phases.h"
#include "verifier/rules/strays.h"

typedef enum { ENTRY_OPEN, ENTRY_ASSUMED, ENTRY_PROTECTED, ENTRY_EXPOSED } EntryState;

/* A need at the start of a method. */
struct Entry {
    const Method *method;
    Need need;
    EntryState state;
    const Blame *blame;
    Claim claim;
    Entry *asker; /* in the current search, and the link from it to here */
    Blame asked_at;
};

bool formal_name_equal(const FormalName *left, const FormalName *right) {
    return left->exists == right->exists && left->declarer == right->declarer &&
           left->index == right->index && path_equal(&left->of, &right->of);
}

static bool same_need(const Need *left, const Need *right) {
    return lock_equal(&left->lock, &right->lock) && path_equal(&left->object, &right->object) &&
           left->statics_of == right->statics_of && left->of_owners == right->of_owners &&
           left->may_be_readonly == right->may_be_readonly && left->phase == right->phase &&
           formal_name_equal(&left->formal, &right->formal);
}

static Entry *entry_for(Checker *checker, const Method *method, const Need *need) {
    MethodRules *rules = method_rules(checker, method);
    FOR_EACH (entry, rules->entries)
        if (same_need(&(*entry)->need, need))
            return *entry;
    Entry *entry = ARENA_NEW(checker->arena, Entry);
    *entry = (Entry){.method = method, .need = *need};
    VEC_PUSH(checker->arena, &rules->entries, entry);
    return entry;
}

static bool is_private_at(Site site, const Path *object) {
    const Value *root =
        value_at(&site.facts->values, object->root == ROOT_VALUE ? object->value : VALUE_UNSET);
    const unsigned operand = object->value - VALUE_FIRST_PARAMETER;
    return fact_keeps_private(site.fact, root) &&
           (!object->depth ||
            (root->kind == KIND_PARAMETER && !(site.fact->escaped & operand_contents(operand))));
}

static bool is_unique_at(Site site, const Path *object) {
    if (object->depth || !is_private_at(site, object))
        return false;
    const Value *value = value_at(&site.facts->values, object->value);
    return value->flags & VALUE_LINEAR || (value->kind != KIND_PARAMETER && value->kind != KIND_ELEMENT) ||
           (object->value == VALUE_FIRST_PARAMETER && method_is_constructor(site.facts->method));
}

static bool is_held(Checker *checker, Site site, const Lock *lock) {
    const Hold *hold = lockset_find(site.fact->locks, lock);
    return hold && !stray_release_before(checker, site, lock, hold);
}

/* `(first ? a : b).n++` is fine with both locked. */
static bool is_held_either_way(Checker *checker, Site site, const Lock *lock) {
    const Scope scope = scope_of(checker->analysis, site.facts);
    const Value *root =
        value_at(scope.values, lock->path.root == ROOT_VALUE ? lock->path.value : VALUE_UNSET);
    if (root->kind != KIND_JOIN || root->flags & VALUE_CARRIED)
        return false;
    FOR_EACH (input, *root->inputs) {
        const Path object = path_of(scope.values, *input);
        const Lock own = lock_named(path_rebase(scope, &lock->path, &object), lock->mode);
        if (*input != VALUE_NULL && !is_held(checker, site, &own))
            return false;
    }
    return true;
}

static bool is_met_here(Checker *checker, Site site, const Need *need) {
    const Method *method = site.facts->method;
    return (need->phase ? has_ended_at(checker, site, need)
                        : !need->of_owners && (is_held(checker, site, &need->lock) ||
                                               is_held_either_way(checker, site, &need->lock))) ||
           is_unique_at(site, &need->object) ||
           (need->statics_of == method->owner && method_is_class_initializer(method));
}

/* The parts of a need that the method's callers can still meet. False if there is none. */
static bool need_at_entry(Checker *checker, Site site, Need *need) {
    const Values *values = &site.facts->values;
    const Lock any = need->of_owners ? (Lock){.mode = MODE_EITHER} : need->lock;
    const bool released = need->phase ? !narrow_to_entry(checker, site, need)
                                      : lockset_may_have_released(scope_of(checker->analysis, site.facts),
                                                                  site.fact->locks, &any) ||
                                            stray_release_before(checker, site, &any, NULL);
    if (released || !path_is_nameable(values, &need->lock.path))
        need->lock.path = (Path){0};
    if (released || (need->formal.of.root && !path_is_nameable(values, &need->formal.of)))
        need->formal = (FormalName){0};
    need->settled = false;
    if (!path_is_nameable(values, &need->object) || !is_private_at(site, &need->object))
        need->object = (Path){0};
    return need->lock.path.root || need->object.root || need->statics_of || need->formal.exists;
}

static bool is_met_during_init(const Method *method, const Need *need) {
    const Path receiver = path_of_operand(0);
    return method_is_during_init(method) && (method_is_static(method) ? need->statics_of == method->owner
                                                                      : path_equal(&need->object, &receiver));
}

static bool declares(const Checker *checker, const Method *method, const Need *need) {
    const MethodRules *rules = method_rules(checker, method);
    if (need->phase)
        return is_met_during_init(method, need) || declares_phase(checker, method, need);
    return is_met_during_init(method, need) || requires_root(&rules->owned, need) ||
           (!need->of_owners && requires_lock(checker, &rules->required,
                                              method_is_static(method) ? NULL : method->owner, &need->lock));
}

static void expose(Search *search, Entry *entry, const Blame *blame) {
    for (; entry; entry = entry->asker) {
        entry->state = ENTRY_EXPOSED;
        entry->blame = blame;
        Blame *link = arena_copy(search->checker->arena, &entry->asked_at, sizeof *link);
        link->next = blame;
        blame = link;
    }
}

static bool refuse(Search *search, const Asker *asker, const Blame *further) {
    Blame *blame = arena_copy(search->checker->arena, &asker->at, sizeof *blame);
    blame->next = further;
    expose(search, asker->entry, blame);
    return false;
}

/* False if the need is certainly not met. If it is left to the callers, `*left_to` is the entry in question.
 */
static bool ask(Search *search, const Asker *asker, Site site, Need need, Entry **left_to) {
    Checker *checker = search->checker;
    const Method *method = site.facts->method;
    if (need.phase)
        adjust_need_to_time(checker, site, &need);
    if (is_met_here(checker, site, &need))
        return true;
    if (need.of_owners && !need.settled)
        return ask_owners(search, asker, site, &need);
    const bool reaches_entry = need_at_entry(checker, site, &need);
    const MethodRules *rules = method_rules(checker, method);
    const bool may_be_given = !need.phase && rules->by_stub && rules->claim.standing == STANDING_UNDECLARED;
    if (reaches_entry && (may_be_given || declares(checker, method, &need))) {
        claim_rest_on(checker->arena, asker->claim, &method_rules(checker, method)->claim);
        return true;
    }
    if (method_trust(method)) {
        claim_weaken(checker->arena, asker->claim, STANDING_TRUSTED);
        return true;
    }
    if (!reaches_entry || !rules->inherits)
        return refuse(search, asker, NULL);
    Entry *entry = *left_to = entry_for(checker, method, &need);
    claim_rest_on(checker->arena, asker->claim, &entry->claim);
    if (entry->state == ENTRY_OPEN) {
        entry->state = ENTRY_ASSUMED;
        entry->asker = asker->entry;
        entry->asked_at = asker->at;
        VEC_PUSH(checker->arena, &search->assumed, entry);
    }
    return entry->state != ENTRY_EXPOSED || refuse(search, asker, entry->blame);
}

Asker search_asker(Search *search, Claim *claim) {
    return (Asker){claim, ARENA_NEW(search->checker->arena, Entry), {0}};
}

bool search_at(Search *search, const Asker *asker, Site site, Need need) {
    Entry *ignored = NULL;
    return ask(search, asker, site, need, &ignored);
}

bool search_refuse(Search *search, const Asker *asker) {
    return refuse(search, asker, NULL);
}

const Blame *search_blame(const Asker *asker) {
    const Blame *blame = asker->entry->blame;
    return blame && !blame->site.fact ? blame->next : blame;
}

/* The callee has not let the object out by the time of its need, as far as it knows. */
bool need_at_call(Checker *checker, Site call, Need *need) {

    const Fact *fact = call.fact;
    const unsigned operand = need->object.value - VALUE_FIRST_PARAMETER;
    const bool direct =
        need->object.root == ROOT_VALUE && !need->object.depth && operand < fact->operand_count;
    const unsigned marks = direct ? fact->operands[operand].marks : 0U;
    const bool only_route = marks & (MARK_SOLE | MARK_NOT_LEAKED) || summary_lets_nothing_out(fact->summary);
    need->lock = lock_at_call(checker, call, &need->lock);
    need->formal.of = path_at_call(checker, call, &need->formal.of);
    need->object = only_route ? path_at_call(checker, call, &need->object) : (Path){0};
    return only_route && marks & MARK_UNIQUE &&
           !(need->phase == PHASE_INIT && is_init_over_at(checker, call, need->object));
}

static Path in_maker(Checker *checker, const Caller *maker, const Path *path) {
    const Scope scope = scope_of(checker->analysis, maker->facts);
    const Fact *fact = maker->fact;
    if (path->root != ROOT_VALUE)
        return *path;
    if (fact->kind != FACT_LAMBDA)
        return path_substitute(scope, path, &(Slot){maker->closure, 0}, 1, 0);
    Path captured = *path;
    captured.value -= lambda_first_capture(fact->lambda);
    return path_substitute(scope, &captured, fact->operands, fact->operand_count, 0);
}

/* A lambda cannot declare anything, so it is given what its interface's method requires. */
static const Method *interface_that_grants(const Checker *checker, const Lambda *lambda, Need need) {
    const unsigned first = lambda_first_argument(lambda);
    if (need.lock.path.root == ROOT_VALUE) {
        if (need.lock.path.value < VALUE_FIRST_PARAMETER + first)
            return NULL;
        need.lock.path.value = need.lock.path.value - first + 1;
    }
    need.formal = (FormalName){0};
    need.object = (Path){0};
    FOR_EACH (ancestor, lambda->interface->ancestors) {
        const Method *method = class_method(*ancestor, lambda->name, lambda->descriptor);
        if (method)
            return declares(checker, method, &need) ? method : NULL;
    }
    return NULL;
}

/* An anonymous object's methods may also be called by name, or by each other. */
static bool may_run(const Fact *fact, const Caller *maker) {
    const bool by_name = fact->kind == FACT_CALL && maker->fact->kind == FACT_CALL && fact != maker->fact &&
                         fact->operand_count && !fact->summary->from_stub;
    return (fact->kind == FACT_INVOKE || by_name) && fact->operands[0].value == maker->closure;
}

bool search_runs(Search *search, Asker asker, const Caller *maker, AskAtRun *ask_at, const void *context) {
    const Values *values = &maker->facts->values;
    const Value *closure = value_at(values, maker->closure);
    asker.at = (Blame){BLAME_GETS_OUT, {maker->facts, maker->fact}, NULL};
    if (closure->flags & VALUE_GETS_OUT || (closure->kind != KIND_LAMBDA && closure->kind != KIND_NEW)) {
        const bool trusted = method_trust(maker->facts->method);
        claim_weaken(search->checker->arena, asker.claim, trusted ? STANDING_TRUSTED : STANDING_PROVED);
        return trusted || refuse(search, &asker, NULL);
    }
    if (closure->flags & VALUE_PRESUMED)
        claim_weaken(search->checker->arena, asker.claim, STANDING_UNDECLARED);
    FOR_EACH (fact, maker->facts->facts) {
        asker.at = (Blame){BLAME_RUN, {maker->facts, fact}, NULL};
        if (may_run(fact, maker) && !ask_at(search, &asker, asker.at.site, context))
            return false;
    }
    return true;
}

static bool ask_need_at_run(Search *search, const Asker *asker, Site site, const void *need) {
    return search_at(search, asker, site, *(const Need *)need);
}

/* `need` is in the terms of the method that makes the closure. */
static bool ask_runs(Search *search, Asker asker, const Caller *maker, Need need) {
    const Values *values = &maker->facts->values;
    if (need.phase && is_granted_to_closure(search->checker, maker, &need))
        return true;
    if (value_at(values, maker->closure)->flags & VALUE_CARRIED) {
        need.lock.path = path_for_caller(values, &need.lock.path);
        need.object = path_for_caller(values, &need.object);
    }
    return search_runs(search, asker, maker, ask_need_at_run, &need);
}

static bool is_granted(Checker *checker, Claim *claim, const Caller *maker, const Need *need) {
    const Method *grantor =
        maker->fact->kind == FACT_LAMBDA ? interface_that_grants(checker, maker->fact->lambda, *need) : NULL;
    if (grantor)
        claim_rest_on(checker->arena, claim, &method_rules(checker, grantor)->claim);
    return grantor ||
           (need->phase && maker->fact->kind == FACT_LAMBDA && is_granted_to_argument(checker, maker, need));
}

static Need need_in_maker(Checker *checker, const Caller *maker, Need need) {
    need.lock = lock_named(in_maker(checker, maker, &need.lock.path), need.lock.mode);
    need.object = in_maker(checker, maker, &need.object);
    need.formal.of = in_maker(checker, maker, &need.formal.of);
    return need;
}

static bool ask_caller(Search *search, Entry *entry, const Caller *caller) {
    const Site site = {caller->facts, caller->fact};
    const Asker asker = {&entry->claim, entry, {BLAME_CALL, site, NULL}};
    Need need = entry->need;
    Entry *ignored = NULL;
    if (caller->closure)
        return is_granted(search->checker, asker.claim, caller, &need) ||
               ask_runs(search, asker, caller, need_in_maker(search->checker, caller, need));
    return need_at_call(search->checker, site, &need) || ask(search, &asker, site, need, &ignored);
}

bool search_conclude(Search *search, bool fine) {
    for (uint32_t i = 0; fine && i < search->assumed.count; i++) {
        Entry *entry = search->assumed.items[i];
        const MethodRules *rules = method_rules(search->checker, entry->method);
        for (uint32_t n = 0; fine && n < rules->callers.count; n++)
            fine = ask_caller(search, entry, &rules->callers.items[n]);
    }
    FOR_EACH (entry, search->assumed)
        if ((*entry)->state == ENTRY_ASSUMED)
            (*entry)->state = fine ? ENTRY_PROTECTED : ENTRY_OPEN;
    return fine;
}

bool is_accessor(const Checker *checker, const Method *method) {
    return method->access & ACC_SYNTHETIC && !method->enclosing && !method->parents.count &&
           method_rules(checker, method)->inherits;
}

static bool demand_at(Checker *checker, const Demand *demand, Site site, Need need, unsigned depth) {
    Search search = {.checker = checker};
    Entry asking = {0};
    Entry *entry = NULL;
    if (search_conclude(&search, ask(&search, &(Asker){demand->claim, &asking, {0}}, site, need, &entry)))
        return true;
    claim_weaken(checker->arena, demand->claim, STANDING_VIOLATED);
    if (!entry || !depth || !is_accessor(checker, site.facts->method)) {
        demand->complain(checker, demand, site, &need, entry ? entry->blame : NULL);
        return false;
    }
    FOR_EACH (caller, method_rules(checker, site.facts->method)->callers) {
        const Site use = {caller->facts, caller->fact};
        Need theirs = entry->need;
        if (caller->closure)
            demand_protection_of_reference(checker, demand, use, theirs);
        else if (!need_at_call(checker, use, &theirs))
            demand_at(checker, demand, use, theirs, depth - 1);
    }
    return false;
}

bool demand_protection(Checker *checker, const Demand *demand, Site site, Need need, bool unique) {
    return unique || demand_at(checker, demand, site, need, DEEPEST_ACCESSOR);
}

bool demand_protection_of_runs(Checker *checker, const Demand *demand, Site site, Need need) {
    Search search = {.checker = checker};
    Entry asking = {0};
    const Caller maker = {site.facts, site.fact, site.fact->result};
    if (search_conclude(&search, ask_runs(&search, (Asker){demand->claim, &asking, {0}}, &maker, need)))
        return true;
    claim_weaken(checker->arena, demand->claim, STANDING_VIOLATED);
    demand->complain(checker, demand, site, &need, asking.blame);
    return false;
}

bool demand_protection_of_reference(Checker *checker, const Demand *demand, Site site, Need need) {
    const Caller maker = {site.facts, site.fact, site.fact->result};
    return is_granted(checker, demand->claim, &maker, &need) ||
           demand_protection_of_runs(checker, demand, site, need_in_maker(checker, &maker, need));
}

bool is_held_at(Checker *checker, Site site, const Lock *lock) {
    Search search = {.checker = checker};
    const Asker asker = search_asker(&search, ARENA_NEW(checker->arena, Claim));
    return search_conclude(&search, search_at(&search, &asker, site, (Need){.lock = *lock})) &&
           asker.claim->standing != STANDING_TRUSTED;
}

Needs needs_met_by_callers(const Checker *checker, const Method *method) {
    Needs needs = {0};
    FOR_EACH (entry, method_rules(checker, method)->entries)
        if ((*entry)->state == ENTRY_PROTECTED)
            VEC_PUSH(checker->arena, &needs, (*entry)->need);
    return needs;
}
