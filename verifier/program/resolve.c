/* Field and method resolution (JVMS 5.4.3), overriding (5.4.5) and selection (5.4.6). The members of a class
 * that was not read are known in part at best, so a reference that reaches one makes an external member
 * there. */
#include "verifier/program/resolve.h"

#include <string.h>

#include "classfile/descriptor.h"
#include "verifier/program/build.h"

static bool is_interface(const Class *class) {
    return class->access & ACC_INTERFACE;
}

/* Where a member that no class file declares may be: Object is the last resort, since it has so few. */
static Class *first_unread_ancestor(Class *class) {
    FOR_EACH (ancestor, class->ancestors)
        if (!(*ancestor)->file)
            return *ancestor;
    return class;
}

/* JVMS 5.4.3.2 searches a class's interfaces before its superclass. */
Field *declared_field(const Class *class, MemberRef ref) {
    for (; class; class = class->super) {
        Field *field = class_field(class, ref.name, ref.descriptor);
        FOR_EACH (interface, class->interfaces)
            FOR_EACH (ancestor, (*interface)->ancestors)
                field = field ? field : class_field(*ancestor, ref.name, ref.descriptor);
        if (field)
            return field;
    }
    return NULL;
}

Field *resolve_field(Program *program, Class *class, MemberRef ref, bool is_static) {
    Field *field = declared_field(class, ref);
    if (field)
        return field;
    class = first_unread_ancestor(class);
    field = map_get(&class->externals, ref.name, ref.descriptor);
    if (field)
        return field;
    field = ARENA_NEW(program->arena, Field);
    *field = (Field){class,
                     ref.name,
                     ref.descriptor,
                     .id = program->fields.count,
                     .type = program_class_of_type(program, ref.descriptor),
                     .access = ACC_PUBLIC | (is_static ? ACC_STATIC : 0)};
    VEC_PUSH(program->arena, &program->fields, field);
    return *map_slot(program->arena, &class->externals, ref.name, ref.descriptor) = field;
}

static bool has_spec_for(const Program *program, const Class *class, Name name, Name descriptor) {
    if (class->specs.count && specs_mention_method(program, name))
        FOR_EACH (spec, class->specs)
            FOR_EACH (decl, (*spec)->methods)
                if (decl->name == name && method_decl_matches(decl, name, descriptor))
                    return true;
    return false;
}

static bool is_known_to_declare(const Program *program, const Class *unread, Name name, Name descriptor) {
    return jdk_method_find(unread->jdk_methods, name, descriptor) ||
           has_spec_for(program, unread, name, descriptor);
}

/* The methods of an unknown or final class are not listed, so it may declare any. */
static bool may_declare(const Program *program, const Class *unread, Name name, Name descriptor) {
    return !unread->in_jdk || unread->access & ACC_FINAL ||
           is_known_to_declare(program, unread, name, descriptor);
}

static Class *likely_declarer(Program *program, Class *class, Name name, Name descriptor) {
    Class *declarer = NULL;
    if (find_contract(program, class, name, descriptor, &declarer) && !declarer->file)
        return declarer;
    FOR_EACH (ancestor, class->ancestors)
        if (!(*ancestor)->file && may_declare(program, *ancestor, name, descriptor))
            return *ancestor;
    return first_unread_ancestor(class);
}

/* A stub may stand on a class that only inherits the method, so the nearest declaration decides. */
static bool is_abstract_in_jdk(const Class *class, Name name, Name descriptor) {
    if (!(class->access & ACC_ABSTRACT))
        return false;
    FOR_EACH (ancestor, class->ancestors) {
        const JdkListing listing = jdk_method_find((*ancestor)->jdk_methods, name, descriptor);
        if (listing)
            return listing == JDK_ABSTRACT;
    }
    return false;
}

Method *external_method(Program *program, Class *class, Name name, Name descriptor, bool is_static) {
    Method *method = map_get(&class->externals, name, descriptor);
    if (method && method_is_static(method) == is_static)
        return method;
    method = ARENA_NEW(program->arena, Method);
    *method = (Method){class,
                       name,
                       descriptor,
                       .id = program->methods.count,
                       .access = ACC_PUBLIC | (is_static ? ACC_STATIC : 0),
                       .arity = (uint16_t)(descriptor_parameter_count(descriptor) + !is_static)};
    if (name == program->constructor_name)
        method->keeps_receiver = !is_static && jdk_method_find(class->jdk_methods, name, descriptor);
    else if (!is_static && is_abstract_in_jdk(class, name, descriptor))
        method->access |= ACC_ABSTRACT;
    VEC_PUSH(program->arena, &program->methods, method);
    *map_slot(program->arena, &class->externals, name, descriptor) = method;
    declare_external(program, method);
    return method;
}

static bool is_overridable(const Method *method) {
    return !(method->access & (ACC_PRIVATE | ACC_STATIC)) && method->name[0] != '<';
}

Method *declared_method(const Class *class, MemberRef ref) {
    if (ref.name[0] == '<')
        return class_method(class, ref.name, ref.descriptor);
    FOR_EACH (ancestor, class->ancestors) {
        Method *method = class_method(*ancestor, ref.name, ref.descriptor);
        if (method && (*ancestor == class || !is_interface(*ancestor) || is_overridable(method)))
            return method;
    }
    return NULL;
}

/* A call that takes a static method for an instance method fails at run time, so it reaches no code. */
static Method *look_up_method(Program *program, Class *class, MemberRef ref, bool is_static) {
    Method *method = declared_method(class, ref);
    if (method && method_is_static(method) == is_static)
        return method;
    if (!method && ref.name[0] != '<')
        class = is_static ? first_unread_ancestor(class)
                          : likely_declarer(program, class, ref.name, ref.descriptor);
    return external_method(program, class, ref.name, ref.descriptor, is_static);
}

Method *resolve_method(Program *program, Class *class, MemberRef ref, bool is_static) {
    void **known = map_slot(program->arena, &class->resolutions, ref.name, ref.descriptor);
    if (!*known || method_is_static(*known) != is_static)
        *known = look_up_method(program, class, ref, is_static);
    return *known;
}

static bool same_package(const Class *left, const Class *right) {
    const size_t length = folder_length(left->name);
    return strncmp(left->name, right->name, length) == 0 && !strchr(right->name + length, '/');
}

static bool is_exported(const Method *method) {
    return method->access & (ACC_PUBLIC | ACC_PROTECTED);
}

/* A package-private method is overridden from another package only through one that opens it up. */
static bool overrides(const Method *method, const Method *parent) {
    if (!is_overridable(method) || !is_overridable(parent))
        return method == parent;
    if (is_exported(parent) || same_package(method->owner, parent->owner))
        return true;
    for (const Class *class = method->owner->super; class && class != parent->owner; class = class->super) {
        const Method *between = class_method(class, parent->name, parent->descriptor);
        if (between && is_exported(between) && same_package(class, parent->owner))
            return true;
    }
    return false;
}

Method *select_default_method(const Class *class, const Method *resolved) {
    FOR_EACH (ancestor, class->ancestors) {
        Method *method = class_method(*ancestor, resolved->name, resolved->descriptor);
        if (method && is_interface(*ancestor) && is_overridable(method) && !(method->access & ACC_ABSTRACT))
            return method;
    }
    return NULL;
}

Method *select_method(const Class *class, const Method *resolved) {
    for (const Class *each = class; each; each = each->super) {
        if (!each->file && each->super)
            return NULL;
        Method *method = class_method(each, resolved->name, resolved->descriptor);
        if (method && overrides(method, resolved))
            return method;
    }
    return select_default_method(class, resolved);
}

/* A stub's `m(..)` also fits overloads that the JDK does not have. */
static bool may_be_inherited(const Class *unread, const Method *method) {
    FOR_EACH (ancestor, unread->ancestors)
        if (!(*ancestor)->in_jdk ||
            jdk_method_find((*ancestor)->jdk_methods, method->name, method->descriptor))
            return true;
    return false;
}

static Method *read_parent_in(const Class *ancestor, const Method *method) {
    Method *parent = class_method(ancestor, method->name, method->descriptor);
    return parent && overrides(method, parent) ? parent : NULL;
}

static bool has_unread_parent_in(const Program *program, const Class *ancestor, const Method *method) {
    return !ancestor->file && is_known_to_declare(program, ancestor, method->name, method->descriptor) &&
           may_be_inherited(ancestor, method);
}

static Method *parent_in(Program *program, Class *ancestor, const Method *method) {
    return has_unread_parent_in(program, ancestor, method)
               ? external_method(program, ancestor, method->name, method->descriptor, false)
               : read_parent_in(ancestor, method);
}

void find_read_parents(const Program *program, Arena *arena, Method *method) {
    const Classes *ancestors = &method->owner->ancestors;
    for (uint32_t i = 1; is_overridable(method) && i < ancestors->count && !method->has_unread_parent; i++) {
        Method *parent = read_parent_in(ancestors->items[i], method);
        if (parent)
            VEC_PUSH(arena, &method->parents, parent);
        method->has_unread_parent = has_unread_parent_in(program, ancestors->items[i], method);
    }
}

static void find_parents(Program *program, Method *method) {
    const Classes *ancestors = &method->owner->ancestors;
    method->parents.count = 0;
    for (uint32_t i = 1; i < ancestors->count; i++) {
        Method *parent = parent_in(program, ancestors->items[i], method);
        if (parent)
            VEC_PUSH(program->arena, &method->parents, parent);
    }
}

static void find_adoptions(Program *program, Class *class, Method *method) {
    FOR_EACH (interface, class->ancestors) {
        const bool is_new = is_interface(*interface) && !class_is_subtype(method->owner, *interface);
        const Method *parent = is_new ? parent_in(program, *interface, method) : NULL;
        if (parent && select_method(class, parent) == method)
            VEC_PUSH(program->arena, &class->adoptions, (Adoption){method, parent});
    }
}

void find_overriding(Program *program, Class *class) {
    FOR_EACH (method, class->methods)
        if (method->has_unread_parent)
            find_parents(program, method);
    for (const Class *super = class->super; class->interfaces.count && super; super = super->super)
        for (uint32_t i = 0; super->decl && i < super->methods.count; i++)
            if (is_overridable(&super->methods.items[i]))
                find_adoptions(program, class, &super->methods.items[i]);
}

Field *field_named(const Class *class, const char *name) {
    FOR_EACH (ancestor, class->ancestors)
        FOR_EACH (field, (*ancestor)->fields)
            if (strcmp(field->name, name) == 0)
                return field;
    return NULL;
}

Method *accessor_named(const Class *class, const char *name) {
    FOR_EACH (ancestor, class->ancestors)
        FOR_EACH (method, (*ancestor)->methods)
            if (method->descriptor[1] == ')' && !(method->access & ACC_BRIDGE) &&
                strcmp(method->name, name) == 0)
                return method;
    return NULL;
}

const Method *special_target(const Class *caller, const MethodLink *link) {
    const bool inherited = is_overridable(link->resolved) && caller->super && link->named != caller &&
                           link->named != caller->super && !is_interface(link->named);
    const Method *selected = inherited ? select_method(caller->super, link->resolved) : NULL;
    return selected ? selected : link->resolved;
}

const Clause *lock_view_named(const Class *class, const char *name) {
    FOR_EACH (ancestor, class->ancestors)
        FOR_EACH (spec, (*ancestor)->specs)
            FOR_EACH (method, (*spec)->methods)
                FOR_EACH (clause, method->summary)
                    if ((clause->kind == CLAUSE_RETURNS_READ_LOCK ||
                         clause->kind == CLAUSE_RETURNS_WRITE_LOCK) &&
                        strcmp(method->name, name) == 0)
                        return clause;
    return NULL;
}
