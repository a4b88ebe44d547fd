/* The spec as it stands: what static inference proved, and the active proposals on top. */
#include "verifier/infer/observed/discovery.h"
#include "verifier/rules/ownership.h"

static void take_over(Discovery *discovery, const Class *class, const ClassDecl *decl) {
    discovery->classes[class->id] = *decl;
    FOR_EACH (inferred, decl->fields)
        FOR_EACH (field, class->fields)
            if (field->name == inferred->name)
                discovery->fields[field->id].inferred = *inferred;
    FOR_EACH (inferred, decl->methods) {
        const Method *method = class_method(class, inferred->name, inferred->descriptor);
        discovery->methods[method->id] = *inferred;
    }
}

void start_draft(Discovery *discovery, const ClassDecls *inferred) {
    FOR_EACH (decl, *inferred)
        take_over(discovery, program_find(discovery->checker->program, decl->name, strlen(decl->name)), decl);
}

Proposal *proposal_new(Discovery *discovery) {
    Proposal *proposal = ARENA_NEW(discovery->arena, Proposal);
    VEC_PUSH(discovery->arena, &discovery->proposals, proposal);
    return proposal;
}

bool has_owner(const Discovery *discovery, const Class *class) {
    FOR_EACH (ancestor, class->ancestors) {
        const Proposal *proposal = discovery->owners[(*ancestor)->id];
        if (discovery->classes[(*ancestor)->id].owners.formals.count || (proposal && proposal->is_active))
            return true;
    }
    return is_declared(discovery->checker, class);
}

/* A level or `self` is only given to a class whose fields need no owner. */
static bool is_left_to_its_owner(const Discovery *discovery, const Field *field) {
    FOR_EACH (ancestor, field->owner->ancestors) {
        const Proposal *proposal = discovery->owners[(*ancestor)->id];
        const NameList *formals = &discovery->classes[(*ancestor)->id].owners.formals;
        const char *formal = proposal && proposal->is_active ? proposal->edits.items[0].text
                             : formals->count                ? formals->items[0]
                                                             : NULL;
        if (formal && (strcmp(formal, THIS_THREAD) == 0 || strcmp(formal, OWNER_FORMAL_NAME) == 0))
            return !field_is_static(field);
    }
    return false;
}

/* The field itself is never written once its object is shared, whatever happens to its content. */
bool is_settled_early(const Discovery *discovery, const Field *field) {
    return field->access & ACC_FINAL || field->stable || discovery->fields[field->id].inferred.during;
}

static bool is_open(const Discovery *discovery, const Field *field) {
    const FieldDecl *inferred = &discovery->fields[field->id].inferred;
    return is_open_to_inference(discovery->checker, field) && !(field->access & ACC_SYNTHETIC) &&
           !inferred->guards.count && !is_left_to_its_owner(discovery, field) &&
           (!inferred->during || strcmp(inferred->during, "init") == 0);
}

bool lacks_protection(const Discovery *discovery, const Field *field) {
    return is_open(discovery, field) &&
           (!is_settled_early(discovery, field) || content_changes(discovery, field));
}

/* A container that is filled under a lock is meant to be guarded, even if all callers in sight fill it early.
 */
bool may_get_guard(const Discovery *discovery, const Field *field) {
    FOR_EACH (access, discovery->survey->fields[field->id].accesses)
        if (access->of_content && access->writes && access->held.count)
            return is_open(discovery, field);
    return lacks_protection(discovery, field);
}

/* By id. */
typedef struct {
    const Discovery *discovery;
    FieldDecl *fields;
    MethodDecl *methods;
    ClassDecl *classes;
} Draft;

/* Lists are shared with what was inferred, so they are copied before they grow. */
static void append(Arena *arena, NameList *list, Name name) {
    const NameList shared = *list;
    VEC_COPY(arena, list, &shared);
    VEC_PUSH(arena, list, name);
}

static void add_owner(Arena *arena, TypeDecl *type, const Edit *edit) {
    const TypeDecl shared = *type;
    OwnersAt at = {edit->path, {0}};
    FOR_EACH (earlier, shared.owners)
        if (earlier->path == edit->path)
            return;
    VEC_PUSH(arena, &at.owners, edit->text);
    VEC_COPY(arena, &type->owners, &shared.owners);
    VEC_PUSH(arena, &type->owners, at);
}

static const char *without_mode(const char *lock) {
    return starts_with(lock, "read:") ? lock + strlen("read:") : lock;
}

static void add_requirement(Arena *arena, MethodDecl *decl, Name lock) {
    const NameList shared = decl->requires;
    VEC_COPY(arena, &decl->requires, &shared);
    FOR_EACH (earlier, decl->requires)
        if (strcmp(without_mode(*earlier), without_mode(lock)) == 0) {
            *earlier = without_mode(lock) == lock ? lock : *earlier;
            return;
        }
    VEC_PUSH(arena, &decl->requires, lock);
}

static TypeDecl *type_of_operand(Arena *arena, MethodDecl *decl, const Method *method, unsigned operand) {
    const MethodDecl shared = *decl;
    VEC_COPY(arena, &decl->parameters, &shared.parameters);
    return operand == method->arity ? &decl->result
                                    : method_decl_parameter(arena, decl, operand - !method_is_static(method));
}

static void edit_method(const Draft *draft, const Edit *edit) {
    Arena *arena = draft->discovery->arena;
    const Method *method = edit->setting.method;
    MethodDecl *decl = &draft->methods[method->id];
    decl->name = method->name;
    decl->descriptor = method->descriptor;
    decl->comment = decl->comment ? decl->comment : edit->evidence;
    if (edit->kind == EDIT_REQUIRES)
        add_requirement(arena, decl, edit->text);
    else if (edit->kind == EDIT_DURING_INIT)
        decl->during = discovery_name(draft->discovery, "init");
    else
        add_owner(arena, type_of_operand(arena, decl, method, edit->operand), edit);
}

static void edit_field(const Draft *draft, const Edit *edit) {
    Arena *arena = draft->discovery->arena;
    FieldDecl *decl = &draft->fields[edit->setting.field->id];
    if (edit->kind == EDIT_OWNER) {
        add_owner(arena, &decl->type, edit);
        return;
    }
    decl->comment = edit->evidence;
    decl->during = edit->kind == EDIT_DURING_INIT ? discovery_name(draft->discovery, "init") : NULL;
    if (edit->kind == EDIT_GUARD)
        append(arena, &decl->guards, edit->text);
}

static void edit_class(const Draft *draft, const Edit *edit) {
    Arena *arena = draft->discovery->arena;
    ClassDecl *decl = &draft->classes[edit->setting.class->id];
    append(arena, &decl->owners.formals, edit->text);
    decl->comment =
        decl->comment ? arena_printf(arena, "%s\n%s", edit->evidence, decl->comment) : edit->evidence;
}

static FieldDecl as_inferred(const Discovery *discovery, const Field *field) {
    const SeenField *seen = &discovery->fields[field->id];
    FieldDecl decl = seen->inferred;
    decl.name = field->name;
    if (seen->remark)
        decl.comment = seen->remark;
    else if (!decl.guards.count && !decl.during && is_left_to_its_owner(discovery, field))
        decl.comment = NULL;
    return decl;
}

static ClassDecl assembled(const Draft *draft, const Class *class) {
    Arena *arena = draft->discovery->arena;
    const ClassDecl *own = &draft->classes[class->id];
    ClassDecl decl = {class->name, .owners = own->owners, .levels = own->levels, .comment = own->comment};
    FOR_EACH (field, class->fields)
        if (draft->fields[field->id].comment || draft->fields[field->id].type.owners.count)
            VEC_PUSH(arena, &decl.fields, draft->fields[field->id]);
    FOR_EACH (method, class->methods)
        if (draft->methods[method->id].name)
            VEC_PUSH(arena, &decl.methods, draft->methods[method->id]);
    return decl;
}

static void apply(const Draft *draft, const Proposal *proposal) {
    FOR_EACH (edit, proposal->edits)
        (edit->setting.method ? edit_method : edit->setting.field ? edit_field : edit_class)(draft, edit);
}

ClassDecls draft_declarations(const Discovery *discovery) {
    Arena *arena = discovery->arena;
    const Program *program = discovery->checker->program;
    const Draft draft = {discovery, ARENA_ARRAY(arena, FieldDecl, program->fields.count),
                         arena_copy(arena, discovery->methods, program->methods.count * sizeof(MethodDecl)),
                         arena_copy(arena, discovery->classes, program->classes.count * sizeof(ClassDecl))};
    FOR_EACH (field, program->fields)
        draft.fields[(*field)->id] = as_inferred(discovery, *field);
    FOR_EACH (proposal, discovery->proposals)
        if ((*proposal)->is_active)
            apply(&draft, *proposal);
    ClassDecls decls = {0};
    FOR_EACH (class, program->classes) {
        const ClassDecl decl = (*class)->role == ROLE_INPUT ? assembled(&draft, *class) : (ClassDecl){0};
        if (class_has_members_or_formals(&decl))
            VEC_PUSH(arena, &decls, decl);
    }
    return decls;
}
