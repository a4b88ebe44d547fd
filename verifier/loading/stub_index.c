/* Whether a stub or a spec speaks of a method, told without a review. */
#include "jdk-stubs/stubs.h"
#include "verifier/loading/loading.h"

typedef struct {
    Name class_name;
    const MethodDecl *decl;
} Overload;

typedef VEC(Overload) Overloads;

static void add_method(Loading *loading, Map *methods, const ClassDecl *class, const MethodDecl *method) {
    void **slot = map_slot(loading->arena, methods, method->name, NULL);
    Overloads *overloads = *slot = *slot ? *slot : ARENA_NEW(loading->arena, Overloads);
    VEC_PUSH(loading->arena, overloads, (Overload){class->name, method});
}

static void index_method(Loading *loading, const ClassDecl *class, const MethodDecl *method) {
    FOR_EACH (clause, method->summary) {
        if (clause->kind == CLAUSE_RETURNS_READ_LOCK ||
            (clause->kind == CLAUSE_ACQUIRES && class->traits & TRAIT_NONREENTRANT))
            add_method(loading, &loading->blocking, class, method);
        if (clause->kind >= CLAUSE_ACQUIRES && clause->kind <= CLAUSE_RELEASES)
            add_method(loading, &loading->locking, class, method);
        else if (clause->kind == CLAUSE_CALLS && clause->subject[0] == '#')
            add_method(loading, &loading->promising, class, method);
    }
}

void index_stubs(Loading *loading) {
    FOR_EACH (stub, loading->specs->stubs)
        FOR_EACH (method, stub->methods)
            index_method(loading, stub, method);
    FOR_EACH (spec, loading->specs->given)
        FOR_EACH (method, spec->methods) {
            index_method(loading, spec, method);
            add_method(loading, &loading->declared, spec, method);
        }
}

static bool jdk_class_descends(Loading *loading, Name name, Name ancestor) {
    JdkClass class;
    if (!name || name == ancestor || !jdk_class_find(&loading->scratch, loading->names, name, &class))
        return name == ancestor;
    FOR_EACH (interface, class.interfaces)
        if (jdk_class_descends(loading, *interface, ancestor))
            return true;
    return jdk_class_descends(loading, class.super_name, ancestor);
}

static bool descends(Known *user, Name name, Name ancestor) {
    Loading *loading = user->loader->loading;
    Known *known = name == user->file->name ? user : loader_find(user->loader, name);
    const Knowns lineage = known ? known_lineage(known) : (Knowns){0};
    FOR_EACH (each, lineage) {
        FOR_EACH (interface, (*each)->file->interfaces)
            if (jdk_class_descends(loading, *interface, ancestor))
                return true;
        if (jdk_class_descends(loading, (*each)->file->super_name, ancestor))
            return true;
    }
    return jdk_class_descends(loading, name, ancestor);
}

bool index_has(const Map *index, Known *user, MemberRef method) {
    const Overloads *overloads = *method.descriptor == '(' ? map_get(index, method.name, NULL) : NULL;
    for (uint32_t i = 0; overloads && i < overloads->count; i++)
        if (method_decl_matches(overloads->items[i].decl, method.name, method.descriptor) &&
            (!method.owner || descends(user, method.owner, overloads->items[i].class_name)))
            return true;
    return false;
}
