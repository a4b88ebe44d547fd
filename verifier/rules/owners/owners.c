/* Types every method, and only then asks for the locks, since a private method's callers must be typed too.
 */
#include "verifier/rules/ownership.h"

#include <string.h>

#include "verifier/flow/promises.h"
#include "verifier/rules/owners/roots.h"

/* Each attempt learns something that it cannot unlearn, but a chain of joins may teach one thing at a time.
 */
enum { MOST_ATTEMPTS = 12 };

void start_ownership(Checker *checker) {
    const Program *program = checker->program;
    Arena *arena = checker->arena;
    checker->ownership = ARENA_NEW(arena, Ownership);
    *checker->ownership =
        (Ownership){arena_alloc_sparse(arena, program->classes.count, sizeof(Formals)),
                    arena_alloc_sparse(arena, program->fields.count, sizeof(Type *)),
                    arena_alloc_sparse(arena, program->methods.count, sizeof(Signature *)),
                    .activations = arena_alloc_sparse(arena, program->methods.count, sizeof(Activations)),
                    .in_doubt = arena_alloc_sparse(arena, program->classes.count, sizeof(bool)),
                    .unknown = {OWNER_UNKNOWN},
                    .thread = {OWNER_THREAD},
                    .readonly = {OWNER_READONLY},
                    .self = {OWNER_WORLD},
                    .unique = {OWNER_UNIQUE},
                    .gone = {OWNER_GONE},
                    .guard = {OWNER_GUARD}};
}

Claim *ownership_claim(Checker *checker) {
    return &checker->ownership->sound;
}

bool is_protected_by_owner(Checker *checker, const Field *field) {
    return is_declared(checker, field->owner) && !field->stable &&
           !(field->access & (ACC_VOLATILE | ACC_FINAL)) && !(field->decl && field->decl->guards.count) &&
           !field_trust(field) && !(field->decl && field->decl->during);
}

Typing *typing_new(Checker *checker, Map *hints) {
    Typing *typing = ARENA_NEW(checker->arena, Typing);
    *typing = (Typing){checker, checker->arena, hints ? hints : ARENA_NEW(checker->arena, Map),
                       .local = {OWNER_THREAD}};
    return typing;
}

Activation *activate_signature(Checker *checker, const Method *method) {
    Activation *activation = activate(typing_new(checker, NULL), method, false);
    enter_signature(activation, 0);
    return activation;
}

bool require_formal(Checker *checker, const Method *method, const char *text) {
    const bool reads_only = starts_with(text, "read:");
    Owner *formal = formal_named(checker, method_is_static(method) ? NULL : method->owner, method,
                                 reads_only ? text + strlen("read:") : text);
    if (formal)
        VEC_PUSH(checker->arena, &method_rules(checker, method)->owned,
                 (Guard){{.mode = reads_only ? MODE_READ : MODE_EXCLUSIVE}, text, .formal = formal});
    return formal;
}

bool require_root(Checker *checker, const Method *method, Guard guard, bool reads_only) {
    const Path *path = &guard.lock.path;
    Activation *own = activate_signature(checker, method);
    const Term term = term_of(checker, own, *path);
    const Type *type = type_of_term(checker, term);
    const Owner *owner = first_owner(type);
    if (owner->kind == OWNER_UNKNOWN || owner->kind == OWNER_LOST || owner->kind == OWNER_WORLD ||
        owner->kind == OWNER_GUARD || type_is_immutable(type))
        return true;
    const TypeDecl *decl =
        path->root == ROOT_VALUE ? operand_decl(method, path->value - VALUE_FIRST_PARAMETER) : NULL;
    const RootOwner root = root_of(checker, type, term, !reads_only);
    MethodRules *rules = method_rules(checker, method);
    if (root.kind == ROOT_IS_LOCK) {
        guard.lock = (Lock){root.object.path, root.mode};
        guard.within_object = path_is_definite(&root.unique.path) && !root.unique.path.depth;
        VEC_PUSH(checker->arena, &rules->required, guard);
    } else if (root.kind == ROOT_IS_OWNERS) {
        guard.lock =
            (Lock){root.object.path, reads_only || (decl && decl->no_write) ? MODE_READ : MODE_EXCLUSIVE};
        guard.undeclared = root.owner->undeclared;
        VEC_PUSH(checker->arena, &rules->owned, guard);
    }
    return false;
}

static Typing *type_method(Checker *checker, const Method *method) {
    Map *hints = ARENA_NEW(checker->arena, Map);
    Typing *typing = NULL;
    for (unsigned attempt = 0; attempt < MOST_ATTEMPTS && (!typing || typing->retry); attempt++) {
        typing = typing_new(checker, hints);
        Activation *activation = activate(typing, method, true);
        enter_signature(activation, 0);
        type_code(activation);
        settle(typing);
    }
    Activation *top = typing->activations.items[0];
    if (typing->retry)
        unsure(spot_of_value(top, VALUE_UNSET), arena_printf(checker->arena, "%s", method->name),
               "the owners of this method's locals could not be inferred", "split the method");
    FOR_EACH (activation, typing->activations)
        if ((*activation)->facts)
            VEC_PUSH(checker->arena, &checker->ownership->activations[(*activation)->method->id],
                     *activation);
    return typing;
}

/* An object that gets out is one fault, whatever else does not fit there. */
static bool is_part_of_escape(const Typing *typing, const Trouble *each) {
    FOR_EACH (other, typing->troubles)
        if (each->rule != RULE_ESCAPE && other->rule == RULE_ESCAPE && other->site.fact == each->site.fact)
            return true;
    return false;
}

static void report_troubles(Checker *checker, Typing *typing) {
    weigh_suspicions(typing);
    claim_weaken(checker->arena, &checker->ownership->sound, weigh_doubts(typing));
    FOR_EACH (each, typing->troubles) {
        Finding *finding = is_part_of_escape(typing, each)
                               ? NULL
                               : report_at(checker, each->rule, each->subject, each->site);
        if (finding) {
            finding->message = each->message;
            finding->advice = each->advice;
        }
    }
}

void check_owners(Checker *checker) {
    const Program *program = checker->program;
    VEC(Typing *) typings = {0};
    prepare_for_doubts(checker);
    for (unsigned round = 0; round < 2; round++)
        FOR_EACH (method, program->methods) {
            const bool alone = !is_inlined(checker, *method);
            const bool left_over = !alone && (method_rules(checker, *method)->runs_unseen ||
                                              !checker->ownership->activations[(*method)->id].count);
            Typing *typing = checker->analysis->facts[(*method)->id] && (round ? left_over : alone)
                                 ? type_method(checker, *method)
                                 : NULL;
            if (typing && (*method)->owner->role == ROLE_INPUT)
                VEC_PUSH(checker->arena, &typings, typing);
        }
    FOR_EACH (typing, typings) {
        FOR_EACH (activation, (*typing)->activations)
            check_modifiers(*activation);
        report_troubles(checker, *typing);
        FOR_EACH (duty, (*typing)->duties)
            discharge(checker, duty);
    }
    FOR_EACH (class, program->classes)
        if ((*class)->role == ROLE_INPUT)
            check_declared_types(checker, *class);
}

LockOwner owner_of_lock(Checker *checker, const Method *method, const Path *path) {
    if (!checker->program->declares_owners && !checker->strict)
        return (LockOwner){NULL, false};
    Activations *activations = &checker->ownership->activations[method->id];
    if (!activations->count && !checker->analysis->facts[method->id]) {
        Activation *signature = activate_signature(checker, method);
        VEC_PUSH(checker->arena, activations, signature);
    }
    LockOwner result = {NULL, activations->count};
    FOR_EACH (activation, *activations) {
        const Owner *owner = first_owner(type_of_term(checker, term_of(checker, *activation, *path)));
        const Level *level = owner->kind == OWNER_WORLD ? owner->level : NULL;
        result.level = activation == activations->items || level == result.level ? level : NULL;
        /* Others may reach a unique object through its field, or be given it while its lock is held. */
        result.is_local &= owner->kind == OWNER_THREAD;
    }
    return result;
}
