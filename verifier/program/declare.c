/* Attaches declarations to classes and members. Annotations come first, and spec files lie over them, one
 * kind of declaration at a time: a spec that trusts a method leaves its requirements standing. */
#include <string.h>

#include "annotations/class_stamps.h"
#include "annotations/overlay.h"
#include "base/text.h"
#include "classfile/descriptor.h"
#include "verifier/program/build.h"
#include "verifier/program/suggest.h"

/* A spec that was stamped into the class counts as the first that the user gave: every other one overrides
 * it, and what is believed of it is listed with theirs. */
static void adopt_stamped_spec(Program *program, Class *class, Habits *habits) {
    const ClassDecl *spec = class->file ? stamped_spec(program->arena, program->names, class->file) : NULL;
    if (!spec)
        return;
    add_method_names(program->arena, &program->stamped_methods, spec);
    add_habits(habits, spec);
    VEC_PUSH(program->arena, &class->specs, spec);
    for (uint32_t i = class->specs.count - 1; i > class->user_specs; i--)
        class->specs.items[i] = class->specs.items[i - 1];
    class->specs.items[class->user_specs++] = spec;
}

void adopt_specs(Program *program, Class *class) {
    const ClassSpecs *specs = specs_of_class(program->specs, class->name);
    Habits habits = {0};
    if (specs) {
        VEC_COPY(program->arena, &class->specs, &specs->decls);
        class->user_specs = specs->from_user;
        habits = specs->habits;
    }
    adopt_stamped_spec(program, class, &habits);
    FOR_EACH (spec, class->specs)
        class->traits |= (*spec)->traits;
    class->is_condition = habits.waits && class->super;
    class->is_pipeline = habits.is_sequential;
    class->is_container = habits.has_elements;
    class->takes_read_mode = habits.takes_read_mode;
    FOR_EACH (ancestor, class->ancestors) {
        class->traits |= (*ancestor)->traits & (TRAIT_LOCK | TRAIT_NONREENTRANT);
        class->is_condition |= (*ancestor)->is_condition;
        class->is_container |=
            class->in_jdk && (*ancestor)->is_container && !(class->traits & TRAIT_IMMUTABLE);
    }
}

bool specs_mention_method(const Program *program, Name name) {
    return map_get(&program->specs->method_names, name, NULL) ||
           map_get(&program->stamped_methods, name, NULL);
}

static bool describes(const MethodDecl *decl, Name name, Name descriptor) {
    return decl->name == name && method_decl_matches(decl, name, descriptor);
}

static const MethodDecl *own_contract(const Class *class, Name name, Name descriptor) {
    FOR_EACH (spec, class->specs)
        FOR_EACH (decl, (*spec)->methods)
            if (decl->summary.count && describes(decl, name, descriptor))
                return decl;
    return NULL;
}

const MethodDecl *find_contract(const Program *program, const Class *class, Name name, Name descriptor,
                                Class **declarer) {
    if (!specs_mention_method(program, name))
        return NULL;
    FOR_EACH (ancestor, class->ancestors) {
        const MethodDecl *contract = own_contract(*ancestor, name, descriptor);
        *declarer = *ancestor;
        if (contract)
            return contract;
    }
    return NULL;
}

static bool speaks_of_own_lock(const MethodDecl *contract) {
    FOR_EACH (clause, contract->summary) {
        const bool locks = clause->kind >= CLAUSE_ACQUIRES && clause->kind <= CLAUSE_SIGNALS;
        const bool views =
            clause->kind >= CLAUSE_RETURNS_READ_LOCK && clause->kind <= CLAUSE_RETURNS_CONDITION;
        if (views || (locks && clause->kind != CLAUSE_TAKES))
            return true;
    }
    return false;
}

/* An overrider's own code says more than the contract it inherits, except in the JDK, which the stubs
 * describe, and in a lock, whose code shows atomic operations and no locking. */
static void attach_contract(Program *program, Method *method) {
    Class *declarer = method->owner;
    if (method->access & (ACC_STATIC | ACC_PRIVATE) || method->name[0] == '<')
        method->contract = own_contract(declarer, method->name, method->descriptor);
    else
        method->contract = find_contract(program, declarer, method->name, method->descriptor, &declarer);
    method->believed = method->contract && (declarer == method->owner || method->owner->in_jdk ||
                                            !method->info || speaks_of_own_lock(method->contract));
}

static void misfit(Program *program, const Class *class, Name member, Origin origin, const char *what,
                   const char *nearest) {
    Arena *arena = program->arena;
    const char *message = arena_printf(arena, "%s has no %s", dotted_name(arena, class->name), what);
    VEC_PUSH(arena, &program->misfits,
             (Misfit){class->name, member, origin, message, did_you_mean(arena, nearest)});
}

static void declare_field(Program *program, Class *class, const FieldDecl *decl) {
    Suggestion suggestion = {.wanted = decl->name};
    bool found = false;
    FOR_EACH (field, class->fields)
        if (field->name == decl->name) {
            field->decl = field_decl_overlay(program->arena, field->decl, decl);
            found = true;
        }
    if (found)
        return;
    FOR_EACH (field, class->fields)
        suggest(&suggestion, field->name);
    misfit(program, class, decl->name, decl->origin, arena_printf(program->arena, "field '%s'", decl->name),
           suggestion.best);
}

static void declare_method(Program *program, Class *class, const MethodDecl *decl) {
    Suggestion suggestion = {.wanted = decl->name};
    bool found = false;
    FOR_EACH (method, class->methods)
        if (describes(decl, method->name, method->descriptor)) {
            method->decl = method_decl_overlay(program->arena, method->decl, decl);
            found = true;
        }
    if (found)
        return;
    FOR_EACH (method, class->methods)
        suggest(&suggestion, method->name);
    const bool overload = suggestion.best == decl->name;
    misfit(
        program, class, decl->name, decl->origin,
        arena_printf(program->arena, "method '%s'%s", decl->name, overload ? " with these parameters" : ""),
        overload ? NULL : suggestion.best);
}

static void declare_class(Program *program, Class *class) {
    VEC(const ClassDecl *) layers = {0};
    if (class->annotated.decl)
        VEC_PUSH(program->arena, &layers, class->annotated.decl);
    for (uint32_t spec = class->user_specs; spec-- > 0;)
        VEC_PUSH(program->arena, &layers, class->specs.items[spec]);
    class->decl = class_decls_overlay(program->arena, layers.items, layers.count);
    FOR_EACH (layer, layers) {
        FOR_EACH (field, (*layer)->fields)
            declare_field(program, class, field);
        FOR_EACH (method, (*layer)->methods)
            declare_method(program, class, method);
    }
}

void declare_members(Program *program) {
    for (uint32_t i = 0; i < program->classes.count && program->classes.items[i]->file; i++) {
        Class *class = program->classes.items[i];
        declare_class(program, class);
        FOR_EACH (method, class->methods)
            attach_contract(program, method);
    }
}

void declare_external(Program *program, Method *method) {
    const Class *class = method->owner;
    for (uint32_t spec = class->user_specs; spec-- > 0;)
        FOR_EACH (decl, class->specs.items[spec]->methods)
            if (describes(decl, method->name, method->descriptor))
                method->decl = method_decl_overlay(program->arena, method->decl, decl);
    attach_contract(program, method);
}

/* One spec file may serve several jars, so a class of a package that the input lacks is no fault. */
static void report_absent_class(Program *program, const ClassDecl *decl) {
    Arena *arena = program->arena;
    const size_t package = folder_length(decl->name);
    Suggestion suggestion = {.wanted = decl->name + package};
    bool package_is_here = false;
    FOR_EACH (class, program->classes)
        if ((*class)->role == ROLE_INPUT && folder_length((*class)->name) == package &&
            strncmp((*class)->name, decl->name, package) == 0) {
            package_is_here = true;
            suggest(&suggestion, (*class)->name + package);
        }
    const char *message = arena_printf(arena, "there is no class %s", dotted_name(arena, decl->name));
    if (package_is_here)
        VEC_PUSH(arena, &program->misfits,
                 (Misfit){decl->name, NULL, decl->origin, message, did_you_mean(arena, suggestion.best)});
    else
        VEC_PUSH(arena, &program->warnings,
                 arena_printf(arena, "%s:%u: %s in the input, so this declaration is unused",
                              decl->origin.file, decl->origin.line, message));
}

void check_spec_classes(Program *program) {
    FOR_EACH (decl, program->specs->given)
        if (!map_get(&program->by_name, decl->name, NULL))
            report_absent_class(program, decl);
}
