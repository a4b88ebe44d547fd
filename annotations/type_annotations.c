/* Annotations on uses of types. Those on locals, bounds, `throws` and the like declare nothing, since owners
 * are inferred there. Nor do those whose target does not fit their attribute: older javacs leave such copies.
 */
#include <string.h>

#include "annotations/annotation_reading.h"
#include "classfile/descriptor.h"

enum { SUPERCLASS_INDEX = 0xffff };

/* Written before `int[] a`, an annotation lands on `int`; where that can mean nothing, the variable is meant.
 */
static bool is_on_whole_type(const Annotation *annotation) {
    return !annotation->path[strspn(annotation->path, "[")];
}

static bool is_on_primitive(const Annotation *annotation, const char *type) {
    const size_t dimensions = strlen(annotation->path);
    return is_on_whole_type(annotation) && strspn(type, "[") == dimensions && type[dimensions] != 'L';
}

static NameList *owners_at(TypeDecl *decl, Name path) {
    FOR_EACH (place, decl->owners)
        if (place->path == path)
            return &place->owners;
    return NULL;
}

static void read_owners(Reading *reading, const Annotation *annotation, TypeDecl *decl) {
    Name path = names_intern_string(reading->names, reading->arena, annotation->path);
    if (annotation->kind == ANNOTATION_OWNED || !owners_at(decl, path)) {
        const char *fault = type_decl_add_owners(reading->arena, decl, (OwnersAt){.path = path});
        if (fault) {
            add_fault(reading, annotation, arena_printf(reading->arena, "cannot be used: %s", fault));
            return;
        }
    }
    if (annotation->kind == ANNOTATION_OWNED)
        add_strings(reading, annotation, ELEMENT_VALUE, owners_at(decl, path));
    else
        add_level_as_first_owner(reading, annotation, owners_at(decl, path));
}

static void read_promise(Reading *reading, const Annotation *annotation, const char *type, TypeDecl *decl) {
    const bool on_argument = annotation->target == TARGET_PARAMETER || annotation->target == TARGET_RECEIVER;
    if (!on_argument || !is_on_whole_type(annotation))
        add_fault(reading, annotation, "belongs on a parameter or the receiver itself");
    else if (!type_is_reference(type))
        add_fault(reading, annotation, "is on a primitive parameter, which is no object");
    else
        *(annotation->kind == ANNOTATION_LENT ? &decl->lent : &decl->no_write) = true;
}

static void read_type(Reading *reading, const Annotation *annotation, const char *type, TypeDecl *decl) {
    if (annotation->kind == ANNOTATION_LENT || annotation->kind == ANNOTATION_NO_WRITE)
        read_promise(reading, annotation, type, decl);
    else if (annotation->kind != ANNOTATION_OWNED && annotation->kind != ANNOTATION_LEVEL)
        add_fault(reading, annotation, "does not belong on a type");
    else if (!is_on_primitive(annotation, type))
        read_owners(reading, annotation, decl);
    else if (*type == '[')
        add_fault(
            reading, annotation,
            "is on an array's primitive elements; for the array's owner, put it just before the brackets");
    else
        add_fault(reading, annotation, "is on a primitive type or void, which has no owner");
}

/* A guard on any other type than a field's or a result's is another checker's business. */
static bool speaks_of_type(const Annotation *annotation, uint16_t target) {
    return annotation->target == target && annotation->kind != ANNOTATION_GUARDED_BY;
}

static bool guards_member(const Annotation *annotation, uint16_t target) {
    return annotation->target == target && annotation->kind == ANNOTATION_GUARDED_BY &&
           is_on_whole_type(annotation);
}

void read_field_type(Reading *reading, FieldDecl *field) {
    FOR_EACH (annotation, reading->found)
        if (guards_member(annotation, TARGET_FIELD))
            add_guards(reading, annotation, &field->guards);
        else if (speaks_of_type(annotation, TARGET_FIELD))
            read_type(reading, annotation, reading->member->descriptor, &field->type);
}

static void read_parameter(Reading *reading, const Annotation *annotation, MethodDecl *method) {
    const unsigned position = reading->shift + annotation->index;
    const char *type = method->descriptor + 1;
    for (unsigned i = 0; i < position && *type != ')'; i++)
        type = type_end(type);
    if (*type == ')')
        add_fault(reading, annotation, "is on a parameter that the method does not have");
    else
        read_type(reading, annotation, type, method_decl_parameter(reading->arena, method, position));
}

void read_method_types(Reading *reading, MethodDecl *method) {
    const bool constructs = strcmp(method->name, "<init>") == 0;
    const char *result = constructs ? "L" : descriptor_result(method->descriptor);
    FOR_EACH (annotation, reading->found)
        if (guards_member(annotation, TARGET_RESULT))
            add_guards(reading, annotation, &method->guards);
        else if (speaks_of_type(annotation, TARGET_RESULT))
            read_type(reading, annotation, result, &method->result);
        else if (speaks_of_type(annotation, TARGET_PARAMETER))
            read_parameter(reading, annotation, method);
        else if (speaks_of_type(annotation, TARGET_RECEIVER)) /* a constructor's is its outer instance */
            read_type(reading, annotation, "L",
                      constructs && reading->shift ? method_decl_parameter(reading->arena, method, 0)
                                                   : &method->receiver);
}

void read_supertypes(Reading *reading, ClassDecl *decl) {
    const ClassFile *file = reading->file;
    TypeDecl *types = ARENA_ARRAY(reading->arena, TypeDecl, 1 + file->interfaces.count);
    FOR_EACH (annotation, reading->found) {
        if (!speaks_of_type(annotation, TARGET_SUPERTYPE))
            continue;
        const uint32_t at = annotation->index == SUPERCLASS_INDEX ? 0 : annotation->index + 1U;
        if (at ? at > file->interfaces.count : !file->super_name)
            add_fault(reading, annotation, "is on a supertype that the class does not have");
        else
            read_type(reading, annotation, "L", &types[at]);
    }
    for (uint32_t at = 0; at <= file->interfaces.count; at++)
        if (types[at].owners.count)
            VEC_PUSH(reading->arena, &decl->supertypes,
                     (SupertypeDecl){at ? file->interfaces.items[at - 1] : file->super_name, types[at]});
}

/* `listed` leads from a site to its place in the result. */
static TypeDecl *type_at_site(Reading *reading, Map *listed, const CodeSite *site, bool is_cast) {
    Annotated *result = reading->result;
    void **position = map_slot(reading->arena, listed, site, NULL);
    if (!*position) {
        *position = arena_copy(reading->arena, &result->in_code.count, sizeof(uint32_t));
        VEC_PUSH(reading->arena, &result->in_code,
                 (CodeTypeDecl){.method = reading->member, .pc = site->pc, .is_cast = is_cast});
    }
    return &result->in_code.items[*(uint32_t *)*position].type;
}

static void read_in_code(Reading *reading, const Annotation *annotation, const CodeSites *sites,
                         Map *listed) {
    const bool is_cast = annotation->target == TARGET_CAST;
    const CodeSite *site =
        is_cast ? cast_at(sites, annotation->index) : creation_at(sites, annotation->index);
    if (site)
        read_type(reading, annotation, site->type, type_at_site(reading, listed, site, is_cast));
    else
        add_fault(reading, annotation, "points at no 'new' or cast in the method's code");
}

void read_types_in_code(Reading *reading) {
    const CodeSites *sites = NULL;
    Map listed = {0};
    FOR_EACH (annotation, reading->found) {
        if (!speaks_of_type(annotation, TARGET_NEW) && !speaks_of_type(annotation, TARGET_CAST))
            continue;
        if (!sites)
            sites = code_sites_of(reading->arena, reading->file, reading->member, reading->refusal);
        read_in_code(reading, annotation, sites, &listed);
    }
}
