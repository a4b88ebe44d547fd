/* Annotations on the declarations of a class and its members. Those on types are in type_annotations.c. */
#include "annotations/java_annotations.h"

#include <string.h>

#include "annotations/annotation_reading.h"

static bool is_on_declaration(const Annotation *annotation) {
    return annotation->target == TARGET_DECLARATION;
}

static void read_once(Reading *reading, const Annotation *annotation, Name *value) {
    if (*value)
        add_fault(reading, annotation, "is given twice");
    else
        *value = only_string(reading, annotation, ELEMENT_VALUE);
}

static void read_owner_parameters(Reading *reading, const Annotation *annotation, OwnerParameters *owners) {
    add_strings(reading, annotation, ELEMENT_VALUE, &owners->formals);
    add_constraints(reading, annotation, &owners->where);
}

static void read_on_field(Reading *reading, const Annotation *annotation, FieldDecl *field) {
    switch (annotation->kind) {
    case ANNOTATION_GUARDED_BY:
        add_guards(reading, annotation, &field->guards);
        break;
    case ANNOTATION_DURING:
        read_once(reading, annotation, &field->during);
        break;
    case ANNOTATION_TRUSTED:
        read_once(reading, annotation, &field->trusted);
        break;
    default:
        add_fault(reading, annotation, "does not belong on a field");
    }
}

static void read_on_method(Reading *reading, const Annotation *annotation, MethodDecl *method) {
    switch (annotation->kind) {
    case ANNOTATION_GUARDED_BY:
        add_guards(reading, annotation, &method->guards);
        break;
    case ANNOTATION_REQUIRES:
        add_strings(reading, annotation, ELEMENT_VALUE, &method->requires);
        break;
    case ANNOTATION_LOCKS:
        method->has_locks = true;
        add_strings(reading, annotation, ELEMENT_VALUE, &method->locks);
        break;
    case ANNOTATION_OWNERS:
        read_owner_parameters(reading, annotation, &method->owners);
        break;
    case ANNOTATION_DURING:
        read_once(reading, annotation, &method->during);
        break;
    case ANNOTATION_AFTER:
        read_once(reading, annotation, &method->after);
        break;
    case ANNOTATION_TRUSTED:
        read_once(reading, annotation, &method->trusted);
        break;
    default:
        add_fault(reading, annotation, "does not belong on a method");
    }
}

static void read_lock_level(Reading *reading, const Annotation *annotation, ClassDecl *decl) {
    LevelDecl level = {.name = only_string(reading, annotation, ELEMENT_NAME)};
    add_strings(reading, annotation, ELEMENT_BELOW, &level.below);
    add_strings(reading, annotation, ELEMENT_ABOVE, &level.above);
    VEC_PUSH(reading->arena, &decl->levels, level);
}

static bool is_constant_owner(Name owner) {
    return strcmp(owner, "self") == 0 || strcmp(owner, "thisThread") == 0 || starts_with(owner, "world:");
}

static void read_class_level(Reading *reading, const Annotation *annotation, NameList *formals) {
    if (formals->count && is_constant_owner(formals->items[0]))
        add_fault(reading, annotation,
                  "gives the class's first owner, and so does @Owners; keep one of them");
    else
        add_level_as_first_owner(reading, annotation, formals);
}

static void read_on_class(Reading *reading, const Annotation *annotation, ClassDecl *decl) {
    switch (annotation->kind) {
    case ANNOTATION_OWNERS:
        if (!annotation->elements[ELEMENT_VALUE].each.count)
            add_fault(reading, annotation, "on a class must name at least one owner");
        read_owner_parameters(reading, annotation, &decl->owners);
        break;
    case ANNOTATION_LEVEL:
        read_class_level(reading, annotation, &decl->owners.formals);
        break;
    case ANNOTATION_LOCK_LEVEL:
        read_lock_level(reading, annotation, decl);
        break;
    case ANNOTATION_TRUSTED:
        read_once(reading, annotation, &decl->trusted);
        break;
    case ANNOTATION_OWNED:
        add_fault(reading, annotation, "does not belong on a class, which declares its owners with @Owners");
        break;
    case ANNOTATION_GUARDED_BY: /* some dialects allow it here, where it guards no field */
        break;
    default:
        add_fault(reading, annotation, "does not belong on a class");
    }
}

static bool field_declares(const FieldDecl *field) {
    return field_binds_far(field) || field->guards.count || field->trusted;
}

static bool method_declares(const MethodDecl *method) {
    return method_binds_far(method) || method->guards.count || method->trusted;
}

static bool class_declares(const ClassDecl *decl) {
    return class_speaks_of_owners(decl) || decl->trusted || decl->fields.count || decl->methods.count;
}

static void turn_to(Reading *reading, const MemberInfo *member, unsigned shift) {
    reading->member = member;
    reading->shift = shift;
    gather_annotations(reading, member ? &member->attributes : &reading->file->attributes);
}

static void read_field(Reading *reading, const MemberInfo *member, ClassDecl *decl) {
    turn_to(reading, member, 0);
    FieldDecl field = {.name = member->name};
    FOR_EACH (annotation, reading->found)
        if (is_on_declaration(annotation))
            read_on_field(reading, annotation, &field);
    read_field_type(reading, &field);
    if (field_declares(&field))
        VEC_PUSH(reading->arena, &decl->fields, field);
}

static void read_method(Reading *reading, const MemberInfo *member, ClassDecl *decl) {
    turn_to(reading, member, hidden_parameter_count(&reading->hidden, member));
    MethodDecl method = {.name = member->name, .descriptor = member->descriptor};
    FOR_EACH (annotation, reading->found)
        if (is_on_declaration(annotation))
            read_on_method(reading, annotation, &method);
    read_method_types(reading, &method);
    if (method_declares(&method))
        VEC_PUSH(reading->arena, &decl->methods, method);
    gather_annotations(reading, &member->code.attributes);
    read_types_in_code(reading);
}

static void read_class(Reading *reading) {
    reading->hidden = hidden_parameters_of(reading->arena, reading->file);
    turn_to(reading, NULL, 0);
    ClassDecl decl = {.name = reading->file->name};
    FOR_EACH (annotation, reading->found)
        if (is_on_declaration(annotation))
            read_on_class(reading, annotation, &decl);
    read_supertypes(reading, &decl);
    FOR_EACH (field, reading->file->fields)
        read_field(reading, field, &decl);
    FOR_EACH (method, reading->file->methods)
        read_method(reading, method, &decl);
    if (class_declares(&decl))
        reading->result->decl = arena_copy(reading->arena, &decl, sizeof decl);
}

static bool read_or_refuse(Reading *reading) {
    if (setjmp(reading->refusal->exit))
        return false;
    read_class(reading);
    return true;
}

bool annotations_read(Arena *arena, Names *names, const ClassFile *file, Annotated *result, Malformed *why) {
    *result = (Annotated){0};
    if (!may_have_annotations(file))
        return true;
    Refusal refusal = {.why = why};
    Reading reading = {.arena = arena,
                       .names = names,
                       .file = file,
                       .refusal = &refusal,
                       .result = result,
                       .buffer.arena = arena};
    if (read_or_refuse(&reading))
        return true;
    *result = (Annotated){0};
    return false;
}
