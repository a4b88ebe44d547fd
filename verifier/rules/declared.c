/* Turns each declared guard and requirement into a lock. One that names nothing, or names something that can
 * change, is a bad-declaration and is then left out, so that it does not drown in findings of its own making.
 */
#include <string.h>

#include "classfile/descriptor.h"
#include "verifier/flow/contract.h"
#include "verifier/program/resolve.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/intervals.h"
#include "verifier/rules/ownership.h"
#include "verifier/rules/phases.h"
#include "verifier/rules/rules.h"

typedef struct {
    Checker *checker;
    Setting setting;
    Claim *claim;
} Declaration;

static const char *shown(Arena *arena, Setting setting) {
    return setting.field    ? show_field(arena, setting.field)
           : setting.method ? show_method(arena, setting.method)
                            : class_short_name(arena, setting.class->name);
}

static Origin origin_of(Setting setting) {
    if (setting.field || setting.method)
        return setting.field && setting.field->decl     ? setting.field->decl->origin
               : setting.method && setting.method->decl ? setting.method->decl->origin
                                                        : (Origin){0};
    return setting.class->decl ? setting.class->decl->origin : (Origin){0};
}

static void report_declaration(Checker *checker, Rule rule, Setting setting, const char *message,
                               const char *advice) {
    Arena *arena = checker->arena;
    if (setting.class->role != ROLE_INPUT && !origin_of(setting).file)
        return;
    const Place place =
        setting.method ? place_of_method(arena, setting.method) : place_of_class(arena, setting.class);
    Name member = setting.field ? setting.field->name : setting.method ? setting.method->name : NULL;
    Finding *finding =
        report_in(checker, rule, member ? qualified_name(arena, setting.class, member) : place.class_name,
                  place_in_spec(place, origin_of(setting)));
    if (finding) {
        finding->message = message;
        finding->advice = advice;
    }
}

void report_bad_declaration(Checker *checker, Setting setting, const char *problem, const char *advice) {
    report_declaration(
        checker, RULE_BAD_DECLARATION, setting,
        arena_printf(checker->arena, "in the declaration of %s, %s", shown(checker->arena, setting), problem),
        advice);
}

void report_ill_formed(Checker *checker, Setting setting, const char *problem) {
    claim_weaken(checker->arena, ownership_claim(checker), STANDING_UNDECLARED);
    report_declaration(
        checker, RULE_OWNER_MISMATCH, setting,
        arena_printf(checker->arena, "in the declaration of %s, %s", shown(checker->arena, setting), problem),
        NULL);
}

static void reject(const Declaration *declaration, const char *text, const char *problem,
                   const char *advice) {
    Checker *checker = declaration->checker;
    claim_weaken(checker->arena, declaration->claim, STANDING_UNDECLARED);
    report_declaration(checker, RULE_BAD_DECLARATION, declaration->setting,
                       arena_printf(checker->arena, "the lock '%s' of %s %s", text,
                                    shown(checker->arena, declaration->setting), problem),
                       advice);
}

void warn_unchecked(Checker *checker, Setting setting, const char *what, const char *why) {
    checker->leaves_unchecked |= setting.class->role == ROLE_INPUT;
    if (setting.class->role == ROLE_INPUT)
        VEC_PUSH(checker->arena, &checker->warnings,
                 arena_printf(checker->arena, "%s of %s is not checked: %s", what,
                              shown(checker->arena, setting), why));
}

static void leave_unchecked(const Declaration *declaration, const char *text, const char *why) {
    Checker *checker = declaration->checker;
    claim_weaken(checker->arena, declaration->claim, STANDING_UNDECLARED);
    warn_unchecked(checker, declaration->setting, arena_printf(checker->arena, "the lock '%s'", text), why);
}

static const char *where_written(Arena *arena, const Field *field) {
    FOR_EACH (writer, field->writers)
        if (*writer && !(*writer)->initializer)
            return arena_printf(arena, "%s writes %s", show_method(arena, *writer), show_field(arena, field));
    return arena_printf(arena, "%s is not final", show_field(arena, field));
}

static void reject_changeable(const Declaration *declaration, const char *text, const Step *culprit) {
    Arena *arena = declaration->checker->arena;
    if (culprit->field && culprit->field->stable)
        leave_unchecked(declaration, text, "its path is too long to follow");
    else if (culprit->field)
        reject(declaration, text, arena_printf(arena, "can change: %s", where_written(arena, culprit->field)),
               "make the field final, or guard with a lock that is");
    else if (culprit->accessor->access & ACC_ABSTRACT ||
             !declaration->checker->analysis->facts[culprit->accessor->id])
        leave_unchecked(
            declaration, text,
            arena_printf(arena, "what %s returns is not known", show_method(arena, culprit->accessor)));
    else
        reject(declaration, text,
               arena_printf(arena, "can change: %s does not always return the same final field",
                            show_method(arena, culprit->accessor)),
               "name the final field itself");
}

static LockMode mode_of(const Expression *expression, const Path *path) {
    const Class *type = expression->type;
    const bool is_explicit = path->view || (type && type->traits & TRAIT_LOCK);
    if (!is_explicit || expression->prefix == PREFIX_MONITOR)
        return MODE_MONITOR;
    return expression->prefix == PREFIX_NONE ? MODE_EXCLUSIVE : MODE_READ;
}

/* A plain lock object has no fields of its own to guard, and a fresh part is reached only through its holder.
 */
static bool stays_within_object(Checker *checker, const Path *path) {
    for (unsigned i = 0; i < path->depth; i++) {
        const Class *type = path->steps[i]->type;
        const bool plain = i + 1 == path->depth && type && type->in_jdk;
        if (!plain && !summary_of_field(&checker->analysis->summaries, path->steps[i])->fresh)
            return false;
    }
    return path->root == ROOT_VALUE;
}

/* A type whose `lock()` the stubs know to take read mode, or a supertype of one, from we know not where. */
static bool may_be_read_lock(Checker *checker, const Expression *expression, const Path *path) {
    const Field *last = path_last_step(path);
    const Class *type = expression->type;
    if (path->view || !type || !(type->traits & TRAIT_LOCK) || lock_view_named(type, "readLock") ||
        (last && summary_of_field(&checker->analysis->summaries, last)->fresh))
        return false;
    return type->access & ACC_INTERFACE || type->takes_read_mode;
}

static bool resolve(const Declaration *declaration, Name text, Guard *guard) {
    Checker *checker = declaration->checker;
    Expression expression = expression_resolve(checker->program, checker->arena, declaration->setting, text);
    if (expression.problem && expression.needs_unread_class)
        leave_unchecked(declaration, text, "it may be in a class that was not given; try --classpath");
    else if (expression.problem)
        reject(declaration, text, arena_printf(checker->arena, "names nothing: %s", expression.problem),
               expression.advice);
    if (expression.problem)
        return false;
    if (expression.start == START_ITSELF)
        VEC_PUSH(checker->arena, &expression.steps, (Step){.field = declaration->setting.field});
    const Step *culprit = NULL;
    const Path path = path_of_expression(&checker->analysis->summaries, &expression, &culprit);
    if (!path_is_definite(&path)) {
        reject_changeable(declaration, text, culprit);
        return false;
    }
    const Field *field = declaration->setting.field;
    *guard =
        (Guard){lock_named(path, mode_of(&expression, &path)), text,
                .itself = field && expression.steps.count == 1 && expression.steps.items[0].field == field,
                .within_object = stays_within_object(checker, &path)};
    guard->may_be_read_lock = may_be_read_lock(checker, &expression, &path);
    name_as_lock(checker, expression.type, &path);
    return true;
}

bool resolve_lock(Checker *checker, Setting setting, Name text, Guard *guard) {
    return resolve(&(Declaration){checker, setting, ARENA_NEW(checker->arena, Claim)}, text, guard);
}

static void resolve_all(const Declaration *declaration, const NameList *texts, Guards *guards) {
    Guard guard;
    FOR_EACH (text, *texts)
        if (resolve(declaration, *text, &guard))
            VEC_PUSH(declaration->checker->arena, guards, guard);
}

static void resolve_field_guards(Checker *checker, const Field *field) {
    FieldRules *rules = field_rules(checker, field);
    rules->during_init = field_is_during_init(field);
    checker->declares_anything |= rules->during_init;
    const bool is_during_run = field->decl && field->decl->during && !is_init(field->decl->during);
    if (field_trust(field))
        claim_weaken(checker->arena, &rules->claim, STANDING_TRUSTED);
    else if (is_protected_by_owner(checker, field))
        claim_rest_on(checker->arena, &rules->claim, ownership_claim(checker));
    else if (!field->decl || !(field->decl->guards.count || is_during_run))
        claim_weaken(checker->arena, &rules->claim,
                     rules->during_init ||
                             (field->stable && (checker->strict || is_declared(checker, field->owner)))
                         ? STANDING_PROVED
                         : STANDING_UNDECLARED);
    else
        resolve_all(&(Declaration){checker, {field->owner, field, NULL}, &rules->claim}, &field->decl->guards,
                    &rules->guards);
    if ((is_during_run || rules->during_init) && !field_trust(field))
        resolve_interval_of_field(checker, field);
}

/* The summary itself is believed, but a lock in it must still be one. */
static void check_summary(const Declaration *declaration, const MethodDecl *decl) {
    Checker *checker = declaration->checker;
    FOR_EACH (clause, decl->summary) {
        if (!clause->subject || clause->subject[0] == '#')
            continue;
        const Expression expression =
            expression_resolve(checker->program, checker->arena, declaration->setting, clause->subject);
        if (expression.problem)
            reject(declaration, clause->subject,
                   arena_printf(checker->arena, "names nothing: %s", expression.problem), expression.advice);
    }
}

static void resolve_method_requirements(Checker *checker, const Method *method) {
    MethodRules *rules = method_rules(checker, method);
    const Declaration declaration = {checker, {method->owner, NULL, method}, &rules->claim};
    resolve_all(&declaration, &method->decl->guards, &rules->required);
    Guard guard;
    FOR_EACH (text, method->decl->requires)
        if (!require_formal(checker, method, *text) && resolve(&declaration, *text, &guard) &&
            require_root(checker, method, guard, starts_with(*text, "read:")))
            VEC_PUSH(checker->arena, &rules->required, guard);
    checker->requires_owners |= rules->owned.count;
    checker->declares_anything |= rules->owned.count || method_is_during_init(method);
    resolve_intervals_of_method(checker, method);
    check_summary(&declaration, method->decl);
}

static const MethodDecl *stub_with_requirements(const Method *method) {
    const Class *class = method->owner;
    for (uint32_t i = class->user_specs; i < class->specs.count; i++)
        FOR_EACH (decl, class->specs.items[i]->methods)
            if (decl->requires.count && decl->name == method->name &&
                method_decl_matches(decl, method->name, method->descriptor))
                return decl;
    return NULL;
}

/* The class that the stub is about may not have been given, and then what is required stays unknown. */
static void resolve_stub_requirements(Checker *checker, const Method *method) {
    MethodRules *rules = method_rules(checker, method);
    const MethodDecl *stub = stub_with_requirements(method);
    const Declaration declaration = {checker, {method->owner, NULL, method}, &rules->claim};
    rules->by_stub = stub;
    if (stub)
        resolve_all(&declaration, &stub->requires, &rules->required);
}

/* An overrider's author may never have seen the stub, so it is given what the stub requires. */
static void inherit_stub_requirements(Checker *checker, const Method *method) {
    MethodRules *rules = method_rules(checker, method);
    FOR_EACH (parent, method->parents) {
        MethodRules *inherited = method_rules(checker, *parent);
        if (inherited->by_stub && !rules->required.count) {
            rules->required = inherited->required;
            rules->by_stub = true;
            claim_rest_on(checker->arena, &rules->claim, &inherited->claim);
        }
    }
}

static void report_misfit(Checker *checker, const Misfit *misfit) {
    Arena *arena = checker->arena;
    const char *class = dotted_name(arena, misfit->class_name);
    const Place place = {class, .shown_as = class_short_name(arena, misfit->class_name), .pc = NO_PC};
    Finding *finding = report_in(checker, RULE_BAD_DECLARATION,
                                 misfit->member ? arena_printf(arena, "%s.%s", class, misfit->member) : class,
                                 place_in_spec(place, misfit->origin));
    if (finding) {
        finding->message = misfit->message;
        finding->advice = misfit->advice;
    }
}

static void report_annotation_fault(Checker *checker, const Class *class, const AnnotationFault *fault) {
    Arena *arena = checker->arena;
    const MemberInfo *member = fault->member;
    const bool on_method = member && member->descriptor[0] == '(';
    const Place place = on_method
                            ? place_of_method(arena, class_method(class, member->name, member->descriptor))
                            : place_of_class(arena, class);
    Finding *finding =
        report_in(checker, RULE_BAD_DECLARATION,
                  member ? qualified_name(arena, class, member->name) : place.class_name, place);
    if (finding)
        finding->message = arena_printf(arena, "%s%s%s: %s", class_short_name(arena, class->name),
                                        member ? "." : "", member ? member->name : "", fault->message);
}

/* A bridge requires what the method behind it does, whether or not the compiler copied the annotations. */
void resolve_requirements(Checker *checker) {
    const Program *program = checker->program;
    FOR_EACH (method, program->methods)
        if ((*method)->decl && !(*method)->bridged)
            resolve_method_requirements(checker, *method);
    FOR_EACH (method, program->methods)
        if (!(*method)->decl && (*method)->owner->specs.count)
            resolve_stub_requirements(checker, *method);
    FOR_EACH (method, program->methods)
        inherit_stub_requirements(checker, *method);
    FOR_EACH (method, program->methods)
        if ((*method)->bridged) {
            method_rules(checker, *method)->required = method_rules(checker, (*method)->bridged)->required;
            method_rules(checker, *method)->owned = method_rules(checker, (*method)->bridged)->owned;
        }
}

void resolve_declarations(Checker *checker) {
    const Program *program = checker->program;
    FOR_EACH (field, program->fields)
        resolve_field_guards(checker, *field);
    FOR_EACH (misfit, program->misfits)
        report_misfit(checker, misfit);
    FOR_EACH (class, program->classes)
        for (uint32_t i = 0; (*class)->role == ROLE_INPUT && i < (*class)->annotated.faults.count; i++)
            report_annotation_fault(checker, *class, &(*class)->annotated.faults.items[i]);
}
