/* Makes the plan, and writes it down as declarations. */
#include "verifier/infer/proposals/plan.h"

static void add_field(const Plan *plan, ClassDecl *class, const Field *field, Name init) {
    const Option *chosen = plan->fields[field->id].chosen;
    if (!chosen)
        return;
    FieldDecl decl = {field->name, .during = chosen->lock ? NULL : init,
                      .comment = evidence_for_field(plan, field)};
    if (chosen->lock)
        VEC_PUSH(plan->arena, &decl.guards, chosen->lock);
    VEC_PUSH(plan->arena, &class->fields, decl);
}

static void add_method(const Plan *plan, ClassDecl *class, const Method *method, Name init) {
    const MethodPlan *own = &plan->methods[method->id];
    if (own->requires.count || own->during_init)
        VEC_PUSH(plan->arena, &class->methods,
                 (MethodDecl){method->name, method->descriptor, .requires = own->requires,
                              .during = own->during_init ? init : NULL,
                              .comment = evidence_for_method(plan, method)});
}

static ClassDecl written_down(const Plan *plan, const Class *class) {
    Name init = names_intern_string(plan->checker->program->names, plan->arena, "init");
    ClassDecl decl = {.name = class->name};
    FOR_EACH (field, class->fields)
        add_field(plan, &decl, field, init);
    FOR_EACH (method, class->methods)
        add_method(plan, &decl, method, init);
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
                 ARENA_ARRAY(arena, MethodPlan, program->methods.count)};
    FOR_EACH (field, program->fields)
        if (is_open_to_inference(checker, *field))
            list_options(&plan, *field);
    rehearse(&plan);
    ClassDecls decls = {0};
    FOR_EACH (class, program->classes) {
        const ClassDecl decl = (*class)->role == ROLE_INPUT ? written_down(&plan, *class) : (ClassDecl){0};
        if (decl.fields.count || decl.methods.count)
            VEC_PUSH(arena, &decls, decl);
    }
    return decls;
}
