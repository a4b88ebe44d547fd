/* Asks for the root owner's lock wherever an owned object is touched, and says what is wrong if it is
 * missing. */
#include "verifier/rules/describe.h"
#include "verifier/rules/owners/roots.h"

static const char *show_action(Checker *checker, const Duty *duty, Spot spot) {
    Arena *arena = checker->arena;
    const char *object = path_is_definite(&duty->object.path)
                             ? arena_printf(arena, "'%s'", show_term(checker, &duty->object))
                             : "an object";
    const char *verb = duty->writes ? "written" : "read";
    switch (duty->kind) {
    case DUTY_FIELD:
        return arena_printf(arena, "%s is %s", show_field(arena, spot.fact->field), verb);
    case DUTY_ELEMENT:
        return arena_printf(arena, "an element of %s is %s", object, verb);
    case DUTY_CONTAINER:
        return arena_printf(arena, "%s is %s by %s", object, duty->writes ? "changed" : "read",
                            show_method(arena, duty->callee));
    case DUTY_CURSOR:
        return arena_printf(arena, "%s is advanced by %s", object, show_method(arena, duty->callee));
    case DUTY_REQUIREMENT:
        return arena_printf(arena, "%s is called", show_method(arena, duty->callee));
    default:
        return arena_printf(arena, "%s is used", object);
    }
}

static const char *subject_of_duty(Checker *checker, const Duty *duty) {
    const MethodFacts *facts = duty->spot.in->facts;
    const Value *array = duty->kind == DUTY_ELEMENT ? value_at(&facts->values, duty->spot.slot.value) : NULL;
    if (array && (array->kind == KIND_FIELD || array->kind == KIND_LOAD))
        return qualified_name(checker->arena, array->field->owner, array->field->name);
    return duty->callee ? qualified_name(checker->arena, duty->callee->owner, duty->callee->name)
                        : subject_of(duty->spot, duty->type);
}

static bool is_read_only_here(Checker *checker, const Duty *duty, const RootOwner *root) {
    Need reading = {{root->object.path, MODE_READ}, .of_owners = true};
    const Method *method = duty->spot.in->method;
    const bool promised = root->kind == ROOT_IS_OWNERS && duty->writes &&
                          root->object.path.root == ROOT_VALUE &&
                          promises_not_to_write(method, root->object.path.value - VALUE_FIRST_PARAMETER);
    return root->kind == ROOT_IS_READONLY ||
           (promised && requires_root(&method_rules(checker, method)->owned, &reading));
}

static Rule rule_for(Checker *checker, const Duty *duty, const RootOwner *root) {
    const Value *unique = root->kind == ROOT_IS_UNIQUE && root->object.in && root->object.in->facts
                              ? value_at(&root->object.in->facts->values, root->object.path.value)
                              : NULL;
    const bool only_lacks_lock =
        root->kind == ROOT_IS_UNIQUE &&
        (root->object.path.depth || (unique && unique->kind == KIND_LOAD &&
                                     (root->marks & (MARK_BORROWED | MARK_STALE)) == MARK_BORROWED));
    if (root->kind == ROOT_IS_GONE || (root->kind == ROOT_IS_UNIQUE && !only_lacks_lock))
        return RULE_ESCAPE;
    if (duty->kind == DUTY_CURSOR && root->kind == ROOT_IS_READONLY)
        return RULE_UNDECLARED;
    if (root->kind == ROOT_IS_UNKNOWN || (root->kind == ROOT_IS_OWNERS && root->owner->undeclared))
        return RULE_UNDECLARED;
    if (is_read_only_here(checker, duty, root))
        return RULE_READONLY_WRITE;
    return duty->callee || (duty->kind == DUTY_UNIQUE && duty->spot.fact->kind == FACT_CALL)
               ? RULE_MISSING_LOCK
               : RULE_UNGUARDED_ACCESS;
}

/* What to name in @Requires: the object, the parameter that it has its owner from, or that formal owner. */
static const char *requirement_for(Checker *checker, const RootOwner *root) {
    const Term *object = &root->object;
    if (object->in && object->in->facts && path_is_definite(&object->path) &&
        path_is_nameable(&object->in->facts->values, &object->path))
        return show_term(checker, object);
    return root->owner->undeclared ? show_term(checker, &root->owner->term)
                                   : name_of_formal(checker, root->owner);
}

static void explain_owners(Checker *checker, Finding *finding, const RootOwner *root, const char *action) {
    Arena *arena = checker->arena;
    const char *required = requirement_for(checker, root);
    const char *mode = root->mode == MODE_READ && root->owner->undeclared ? "read:" : "";
    finding->message =
        name_of_formal(checker, root->owner)
            ? arena_printf(arena, "%s without the lock that protects what is %s", action,
                           show_owned(checker, root->owner))
            : arena_printf(arena, "%s, but only the caller knows which lock protects that object", action);
    finding->advice =
        required ? arena_printf(arena,
                                "declare the method @Requires(\"%s%s\"), so that its callers hold that lock",
                                mode, required)
                 : "give that owner a name with @Owners and @Owned, and list it in @Requires";
}

static void explain_lock(Checker *checker, Finding *finding, Site site, const RootOwner *root,
                         const Blame *blame) {
    const Activation *in = root->object.in;
    const Lock lock = {root->object.path, root->mode};
    if (!path_is_definite(&lock.path)) {
        finding->message = arena_printf(checker->arena, "%s for objects that each have a lock of their own",
                                        finding->message);
        finding->advice = "a requirement on a formal owner cannot be met for 'self' or 'world'";
    } else if (!in || in->facts == site.facts) {
        finding->message = arena_printf(checker->arena, "%s without %s", finding->message,
                                        describe_wanted(checker, site, &lock));
        explain_missing_lock(checker, finding, site, &lock, blame);
        return;
    } else {
        finding->message = arena_printf(checker->arena, "%s without its lock '%s'", finding->message,
                                        show_term(checker, &root->object));
        finding->advice = "take that lock around it";
    }
    trace_blame(checker, finding, blame);
}

static void complain(Checker *checker, const Duty *duty, const RootOwner *root, const Blame *blame) {
    Arena *arena = checker->arena;
    const Site site = site_of(duty->spot);
    const Rule rule = rule_for(checker, duty, root);
    const char *subject = subject_of_duty(checker, duty);
    const bool is_known = rule == RULE_UNGUARDED_ACCESS &&
                          was_reported(checker, RULE_READONLY_WRITE, subject, site.facts->method);
    Finding *finding = is_known ? NULL : report_at(checker, rule, subject, site);
    if (!finding)
        return;
    const char *action = finding->message = show_action(checker, duty, duty->spot);
    if (root->kind == ROOT_IS_LOCK) {
        explain_lock(checker, finding, site, root, blame);
        return;
    }
    trace_blame(checker, finding, blame);
    if (rule == RULE_ESCAPE) {
        finding->message = arena_printf(
            arena, "%s, but the unique object may have been given away, or is not ours to use", action);
        finding->advice =
            "give a unique object away last; take one out of its field or queue before using it";
    } else if (duty->kind == DUTY_CURSOR &&
               (root->kind == ROOT_IS_READONLY || root->kind == ROOT_IS_UNKNOWN)) {
        finding->message = arena_printf(
            arena, "%s, but another thread may have it too, and no lock protects its position", action);
        finding->advice = "pass the collection instead, and iterate where the iterator is made";
    } else if (rule == RULE_READONLY_WRITE) {
        finding->message = arena_printf(arena, "%s, but the object is %s", action,
                                        root->kind == ROOT_IS_READONLY ? "readonly" : "declared @NoWrite");
        finding->advice =
            duty->kind == DUTY_REQUIREMENT
                ? "if the callee only reads it, declare that with @NoWrite or @Requires(\"read:...\")"
            : root->object.in && root->kind == ROOT_IS_READONLY
                ? "write it only before it is shared: what goes where no owner is declared becomes readonly"
                : "write it only before it is shared";
    } else if (root->kind == ROOT_IS_UNIQUE) {
        finding->message =
            arena_printf(arena, "%s without the lock of the unique field that holds it", action);
        finding->advice = "hold that lock, or move the object out of the field first";
    } else if (root->kind == ROOT_IS_OWNERS) {
        explain_owners(checker, finding, root, action);
    } else {
        finding->message = arena_printf(
            arena, "%s, but its owner is not declared, so no lock is known to protect it", action);
        finding->advice = "put @Owned on the field, parameter or result that it comes from";
    }
}

static void demand(Checker *checker, const Duty *duty, Claim *claim, RootOwner root) {
    Search search = {.checker = checker};
    const Asker asker = search_asker(&search, claim);
    root.marks = duty->spot.slot.marks;
    if (search_conclude(&search, ask_root(&search, &asker, duty->spot, root)))
        return;
    claim_weaken(checker->arena, claim, STANDING_VIOLATED);
    complain(checker, duty, &root, search_blame(&asker));
}

/* An object of no declared owner is its own root. */
static bool falls_back_on_own_lock(Checker *checker, const Duty *duty, const RootOwner *root) {
    return duty->kind == DUTY_REQUIREMENT && !checker->strict && !is_declared(checker, duty->type->class) &&
           path_is_definite(&duty->object.path) &&
           (root->owner->kind == OWNER_UNKNOWN || root->owner->undeclared);
}

static void demand_for(Checker *checker, const Duty *duty, Claim *claim, const Type *type) {
    RootOwner root = root_of(checker, type, duty->object, duty->writes);
    if (duty->kind == DUTY_REQUIREMENT) {
        root.may_be_readonly |= !may_mutate(checker, duty->callee);
        root.unique =
            duty->spot.slot.value && !(duty->spot.slot.marks & MARK_NOT_LEAKED) ? (Term){0} : root.unique;
    }
    if (falls_back_on_own_lock(checker, duty, &root)) {
        root.kind = ROOT_IS_LOCK;
        root.mode = MODE_MONITOR;
    }
    demand(checker, duty, claim, root);
}

static void demand_for_container(Checker *checker, const Duty *duty, Claim *claim, const Type *type) {
    Duty actual = *duty;
    actual.object = is_view_of_own_lock(type) ? type->viewed.term : duty->object;
    if (!is_open_to_others(checker, type)) {
        if (!type->is_threadsafe || !type->cursor)
            demand_for(checker, &actual, claim, type);
        return;
    }
    actual.kind = DUTY_CURSOR;
    actual.writes = true;
    demand_for(checker, &actual, claim,
               type->is_threadsafe ? unknown_type(checker, type->class, false) : type);
}

static void discharge_unique(Checker *checker, const Duty *duty, const Type *type) {
    for (unsigned i = 0; i < owner_count(checker, type->class); i++) {
        Owner *owner = resolved(type->owners[i]);
        if (owner->kind == OWNER_REGION || owner->kind == OWNER_GONE)
            demand(checker, duty, &checker->ownership->sound,
                   root_of(checker, type_new(checker, checker->program->object, false, owner), duty->object,
                           false));
    }
}

static Claim *claim_of(Checker *checker, const Duty *duty, const Field *field) {
    if (field)
        return &field_rules(checker, field)->claim;
    return duty->kind == DUTY_REQUIREMENT ? &method_rules(checker, duty->callee)->claim
                                          : ARENA_NEW(checker->arena, Claim);
}

/* The flow engine takes an entry for part of the container that it comes out of, which may be a copy. */
static bool is_stray_entry(const Type *type) {
    return type->class->traits & TRAIT_VIEW && !type->viewed.type && !type->made_as.in;
}

void discharge(Checker *checker, const Duty *duty) {
    const unsigned marks = duty->spot.slot.marks;
    const Field *field = duty->kind == DUTY_FIELD ? duty->spot.fact->field : NULL;
    const bool stays_ours = duty->kind != DUTY_REQUIREMENT || marks & MARK_NOT_LEAKED ||
                            first_owner(duty->type)->kind == OWNER_REGION;
    if (stays_ours && !is_stray_entry(duty->type) &&
        (marks & MARK_UNIQUE ||
         (marks & MARK_REMOVED && is_own_region(duty->spot.in, duty->spot.slot.value, duty->type))))
        return;
    if (field && field_is_static(field))
        demand(checker, duty, claim_of(checker, duty, field),
               (RootOwner){ROOT_IS_LOCK,
                           {NULL, {.root = ROOT_CLASS, .class_name = field->owner->name}},
                           MODE_MONITOR,
                           .statics_of = field->owner});
    else if (duty->kind == DUTY_UNIQUE)
        discharge_unique(checker, duty, duty->type);
    else if (!duty->type->is_union && duty->kind == DUTY_CONTAINER)
        demand_for_container(checker, duty, claim_of(checker, duty, field), duty->type);
    else if (!duty->type->is_union)
        demand_for(checker, duty, claim_of(checker, duty, field), duty->type);
    for (uint32_t i = 0; duty->type->is_union && i < duty->type->carries.count; i++) {
        const Type *member = duty->type->carries.items[i];
        if (duty->kind == DUTY_UNIQUE)
            discharge_unique(checker, duty, member);
        else if (duty->kind != DUTY_CONTAINER)
            demand_for(checker, duty, claim_of(checker, duty, field), member);
        else if (needs_protection(checker, member) || !member->class->super)
            demand_for_container(checker, duty, claim_of(checker, duty, field), member);
    }
}
