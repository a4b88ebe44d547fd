/* The ways in which a field might be declared. A guard must be held at every access, so the locks held at any
 * one of them are all the candidates that there are. */
#include "verifier/infer/proposals/plan.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/ownership.h"

enum { MOST_OPTIONS = 4 };

bool is_open_to_inference(Checker *checker, const Field *field) {
    const FieldDecl *decl = field->decl;
    return field->owner->role == ROLE_INPUT && !(field->access & ACC_VOLATILE) && !field_trust(field) &&
           !is_declared(checker, field->owner) &&
           !(decl && (decl->guards.count || decl->during || decl->type.owners.count));
}

static void add_option(Plan *plan, const Field *field, Option option) {
    FieldPlan *own = &plan->fields[field->id];
    FOR_EACH (earlier, own->options)
        if (earlier->lock == option.lock)
            return;
    if (own->options.count < MOST_OPTIONS &&
        !is_refused(plan->refusals, qualified_name(plan->arena, field->owner, field->name), option.lock))
        VEC_PUSH(plan->arena, &own->options, option);
}

static void add_guard(Plan *plan, const Field *field, const Path *path) {
    Option option = {0};
    option.lock = spell_lock(plan->checker, (Setting){field->owner, field, NULL}, path, &option.guard);
    if (option.lock)
        add_option(plan, field, option);
}

static void add_guards_held_at(Plan *plan, const Field *field, const Access *access) {
    const Path object = path_of_operand(0);
    const Path *own = &access->object;
    FOR_EACH (held, access->held)
        if (!field_is_static(field) && path_is_definite(own) && own->root != ROOT_CLASS &&
            path_starts_with(&held->lock.path, own)) {
            const Path relative = path_replace_prefix(&held->lock.path, own, &object);
            add_guard(plan, field, &relative);
        }
    FOR_EACH (held, access->held)
        if (held->lock.path.root == ROOT_STATIC || held->lock.path.root == ROOT_CLASS)
            add_guard(plan, field, &held->lock.path);
}

static const Access *shared_write(const Plan *plan, const Field *field, bool of_content) {
    FOR_EACH (access, plan->survey->fields[field->id].accesses)
        if (access->writes && !access->is_private && access->of_content == of_content && access->held.count)
            return access;
    return NULL;
}

/* A guard on a field that never changes is worth having for its content's sake. */
void list_options(Plan *plan, const Field *field) {
    const Access *write = shared_write(plan, field, false);
    const Access *change = shared_write(plan, field, true);
    if (change)
        add_guards_held_at(plan, field, change);
    if (field->access & ACC_FINAL)
        return;
    add_option(plan, field, (Option){0});
    if (write)
        add_guards_held_at(plan, field, write);
}
