/* Building declarations, and choosing the overloads that one speaks of. */
#include "annotations/declarations.h"

#include <string.h>

#include "classfile/descriptor.h"

TypeDecl *method_decl_parameter(Arena *arena, MethodDecl *decl, unsigned position) {
    while (decl->parameters.count <= position)
        VEC_PUSH(arena, &decl->parameters, (TypeDecl){0});
    return &decl->parameters.items[position];
}

const char *type_decl_add_owners(Arena *arena, TypeDecl *type, OwnersAt owners) {
    FOR_EACH (earlier, type->owners)
        if (earlier->path == owners.path)
            return "the owners of this type are given twice";
    if (type->owners.count == MAX_OWNED_PLACES)
        return "one type has owners in more than 255 places";
    VEC_PUSH(arena, &type->owners, owners);
    return NULL;
}

static bool primitive_matches(const char *written, size_t length, char code) {
    static const char CODES[] = "BCDFIJSZ";
    static const char *const NAMES[] = {"byte", "char", "double", "float", "int", "long", "short", "boolean"};
    const char *name = NAMES[strchr(CODES, code) - CODES];
    return strlen(name) == length && memcmp(name, written, length) == 0;
}

/* The package and the enclosing classes may be left out, but not a part of the package. */
static bool class_matches(const char *written, size_t length, const char *name, const char *end) {
    if (length > (size_t)(end - name))
        return false;
    const char *tail = end - length;
    for (size_t i = 0; i < length; i++)
        if (written[i] == '.' ? tail[i] != '/' && tail[i] != '$' : written[i] != tail[i])
            return false;
    return tail == name || ((tail[-1] == '/' || tail[-1] == '$') && !memchr(tail, '/', length));
}

static bool type_matches(const char *written, const char *type) {
    size_t length = strlen(written);
    for (; *type == '['; type++, length -= 2)
        if (length < 2 || memcmp(written + length - 2, "[]", 2) != 0)
            return false;
    if (*type == 'L')
        return class_matches(written, length, type + 1, type_end(type) - 1);
    return primitive_matches(written, length, *type);
}

bool method_decl_matches(const MethodDecl *decl, Name name, Name descriptor) {
    if (decl->name != name)
        return false;
    if (decl->descriptor)
        return decl->descriptor == descriptor;
    const char *type = descriptor + 1;
    FOR_EACH (written, decl->parameter_types) {
        if (*type == ')' || !type_matches(*written, type))
            return false;
        type = type_end(type);
    }
    return decl->more_parameters || *type == ')';
}

bool type_speaks_of_owners(const TypeDecl *type) {
    return type->owners.count || type->lent || type->no_write;
}

bool method_speaks_of_owners(const MethodDecl *decl) {
    bool speaks = decl->owners.formals.count || decl->owners.where.count || decl->has_locks ||
                  decl->in_code.count || type_speaks_of_owners(&decl->receiver) ||
                  type_speaks_of_owners(&decl->result);
    FOR_EACH (parameter, decl->parameters)
        speaks |= type_speaks_of_owners(parameter);
    return speaks;
}

bool class_speaks_of_owners(const ClassDecl *decl) {
    return decl->owners.formals.count || decl->levels.count || decl->supertypes.count;
}

bool class_has_members_or_formals(const ClassDecl *decl) {
    return decl->fields.count || decl->methods.count || decl->owners.formals.count;
}

bool field_binds_far(const FieldDecl *decl) {
    return type_speaks_of_owners(&decl->type) || decl->during;
}

bool method_binds_far(const MethodDecl *decl) {
    return method_speaks_of_owners(decl) || decl->during || decl->after || decl->requires.count;
}
