/* Makes the plan, and writes it down as declarations. */
#include "verifier/infer/proposals/plan.h"

static void add_field(const Plan *plan, ClassDecl *class, const Field *field) {
    const FieldPlan *own = &plan->fields[field->id];
    FieldDecl decl = {field->name, .type = own->type};
    if (own->chosen && own->chosen->lock)
        VEC_PUSH(plan->arena, &decl.guards, own->chosen->lock);
    else if (own->chosen)
        decl.during = plan_name(plan, own->chosen->is_during_run ? "this" : "init");
    const Family *family = plan->family_of[field->owner->id];
    const bool is_left_out =
        is_left_to_owner(plan, field) && !(family && family->is_owned) && !plan->is_local[field->owner->id];
    decl.comment = own->chosen   ? evidence_for_field(plan, field)
                   : is_left_out ? why_undeclared(plan, field)
                                 : NULL;
    if (decl.comment || own->type.owners.count)
        VEC_PUSH(plan->arena, &class->fields, decl);
}

static void add_method(const Plan *plan, ClassDecl *class, const Method *method) {
    MethodDecl decl = plan->methods[method->id];
    const bool binds_callers = decl.requires.count || decl.during || decl.after;
    decl.name = method->name;
    decl.descriptor = method->descriptor;
    decl.comment = binds_callers ? evidence_for_method(plan, method) : NULL;
    if (!method->decl &&
        (binds_callers || decl.has_locks || decl.parameters.count || decl.result.owners.count))
        VEC_PUSH(plan->arena, &class->methods, decl);
}

static void add_owner(const Plan *plan, ClassDecl *decl, const char *owner, const char *evidence) {
    VEC_PUSH(plan->arena, &decl->owners.formals, plan_name(plan, owner));
    decl->comment = decl->comment ? arena_printf(plan->arena, "%s\n%s", evidence, decl->comment) : evidence;
}

static ClassDecl written_down(const Plan *plan, const Class *class) {
    const Family *family = plan->family_of[class->id];
    ClassDecl decl = plan->classes[class->id];
    decl.name = class->name;
    if (family && family->root == class && family->is_owned)
        add_owner(plan, &decl, OWNER_FORMAL_NAME, evidence_for_family(plan, family));
    else if (plan->is_local[class->id] && inherits_no_owner(plan, class))
        add_owner(plan, &decl, THIS_THREAD, evidence_for_local(plan, class));
    FOR_EACH (field, class->fields)
        add_field(plan, &decl, field);
    FOR_EACH (method, class->methods)
        add_method(plan, &decl, method);
    return decl;
}

ClassDecls propose_declarations(Checker *checker, const Refusals *refusals) {
    const Program *program = checker->program;
    Arena *arena = checker->arena;
    Plan plan = {checker,
                 arena,
                 survey_of(checker),
                 refusals,
                 ARENA_ARRAY(arena, FieldPlan, program->fields.count),
                 .methods = ARENA_ARRAY(arena, MethodDecl, program->methods.count),
                 .classes = ARENA_ARRAY(arena, ClassDecl, program->classes.count)};
    FOR_EACH (field, program->fields)
        if (is_open_to_inference(checker, *field))
            list_options(&plan, *field);
    rehearse(&plan);
    find_users(&plan);
    choose_runs(&plan);
    find_families(&plan);
    checker->over_budget = choose_owned_families(&plan);
    choose_thread_local_classes(&plan);
    choose_levels(&plan);
    ClassDecls decls = {0};
    FOR_EACH (class, program->classes) {
        const ClassDecl decl = (*class)->role == ROLE_INPUT ? written_down(&plan, *class) : (ClassDecl){0};
        if (class_has_members_or_formals(&decl))
            VEC_PUSH(arena, &decls, decl);
    }
    return decls;
}
