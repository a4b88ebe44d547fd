/* Supertypes, subtypes and nests. A hierarchy is untrusted: it may be circular or absurdly deep, so it is
 * walked with a stack of our own, and a class that cannot be loaded is rejected and hung under Object. */
#include "base/text.h"
#include "jdk-stubs/stubs.h"
#include "verifier/program/build.h"

enum { MOST_ANCESTORS = 1000 };

typedef struct {
    Class *class;
    Name super_name;
    NameList interfaces;
    uint32_t next; /* 0 for the superclass, then the interfaces */
} Pending;

typedef VEC(Pending) PendingStack;

/* A class that waits for its supertypes has itself for a superclass. */
static bool is_pending(const Class *class) {
    return class->super == class;
}

/* Rejected classes are hung under Object, so it must never wait for another. */
static Pending start_root(Program *program, Class *object) {
    if (object->file->super_name || object->file->interfaces.count)
        program_reject(program, object, object->file->super_offset,
                       "the class hierarchy has a cycle: java.lang.Object can have no supertype");
    return (Pending){.class = object};
}

static Pending start(Program *program, Class *class) {
    JdkClass jdk = {0};
    class->in_jdk = jdk_class_find(program->arena, program->names, class->name, &jdk);
    class->function_name = jdk.function_name;
    class->function_descriptor = jdk.function_descriptor;
    class->jdk_methods = jdk.methods;
    class->super = class;
    if (class->file && class == program->object)
        return start_root(program, class);
    if (class->file)
        return (Pending){class, class->file->super_name, class->file->interfaces, 0};
    class->role = class->in_jdk ? ROLE_JDK : ROLE_UNKNOWN;
    class->access = jdk.access;
    return (Pending){class, class->in_jdk ? jdk.super_name : program->object->name, jdk.interfaces, 0};
}

static void add_ancestor(Program *program, Class *class, Class *ancestor) {
    if (ancestor->visit != program->last_visit && class->ancestors.count <= MOST_ANCESTORS)
        VEC_PUSH(program->arena, &class->ancestors, ancestor);
    ancestor->visit = program->last_visit;
}

/* A subtype always has more ancestors than its supertype, so this order puts the more specific first. */
static void sort_by_specificity(Class **interfaces, uint32_t count) {
    for (uint32_t i = 1; i < count; i++) {
        Class *moved = interfaces[i];
        uint32_t at = i;
        for (; at && interfaces[at - 1]->ancestors.count < moved->ancestors.count; at--)
            interfaces[at] = interfaces[at - 1];
        interfaces[at] = moved;
    }
}

static void list_ancestors(Program *program, Class *class) {
    program->last_visit++;
    class->ancestors.count = 0;
    Class *root = class;
    for (; root->super; root = root->super)
        add_ancestor(program, class, root);
    root->visit = program->last_visit;
    const uint32_t first_interface = class->ancestors.count;
    for (const Class *each = class; each->super; each = each->super)
        FOR_EACH (interface, each->interfaces)
            FOR_EACH (ancestor, (*interface)->ancestors)
                add_ancestor(program, class, *ancestor);
    if (class->ancestors.count > first_interface)
        sort_by_specificity(class->ancestors.items + first_interface,
                            class->ancestors.count - first_interface);
    VEC_PUSH(program->arena, &class->ancestors, root);
}

static void orphan(Program *program, Class *class) {
    class->super = class == program->object ? NULL : program->object;
    class->interfaces.count = 0;
}

static void take_supertypes(Program *program, const Pending *pending) {
    Class *class = pending->class;
    class->super = pending->super_name ? program_class(program, pending->super_name) : NULL;
    FOR_EACH (name, pending->interfaces)
        VEC_PUSH(program->arena, &class->interfaces, program_class(program, *name));
}

static void finish(Program *program, const Pending *pending) {
    Class *class = pending->class;
    if (class->malformed)
        orphan(program, class);
    else
        take_supertypes(program, pending);
    list_ancestors(program, class);
    if (class->ancestors.count > MOST_ANCESTORS) {
        program_reject(program, class, class->file ? class->file->super_offset : 0,
                       arena_printf(program->arena, "it has more than %d supertypes, which is the limit",
                                    MOST_ANCESTORS));
        orphan(program, class);
        list_ancestors(program, class);
    }
    if (class->super)
        VEC_PUSH(program->arena, &class->super->subtypes, class);
    FOR_EACH (interface, class->interfaces)
        VEC_PUSH(program->arena, &(*interface)->subtypes, class);
    FOR_EACH (ancestor, class->ancestors)
        (*ancestor)->needed |= class->role == ROLE_INPUT;
    adopt_specs(program, class);
}

static void reject_cycle(Program *program, const PendingStack *stack, const Class *again) {
    for (uint32_t i = stack->count; i-- > 0;) {
        Class *class = stack->items[i].class;
        if (class->file)
            program_reject(program, class, class->file->super_offset,
                           "the class hierarchy has a cycle: it is its own supertype");
        class->malformed = true;
        if (class == again)
            return;
    }
}

void connect_class(Program *program, Class *class) {
    if (class->ancestors.count)
        return;
    enum { USUAL_DEPTH = 16 };
    Pending room[USUAL_DEPTH];
    PendingStack stack = {room, 0, USUAL_DEPTH};
    VEC_PUSH(program->arena, &stack, start(program, class));
    while (stack.count) {
        Pending *top = &stack.items[stack.count - 1];
        if (top->next > top->interfaces.count) {
            finish(program, top);
            stack.count--;
            continue;
        }
        Name name = top->next ? top->interfaces.items[top->next - 1] : top->super_name;
        top->next++;
        Class *supertype = name ? program_mention(program, name) : NULL;
        if (supertype && is_pending(supertype))
            reject_cycle(program, &stack, supertype);
        else if (supertype && !supertype->ancestors.count)
            VEC_PUSH(program->arena, &stack, start(program, supertype));
    }
}

static bool was_read(const Program *program, Name name) {
    const Class *class = map_get(&program->by_name, name, NULL);
    return class && class->file && !class->malformed;
}

static void find_outer(Program *program, Class *class) {
    Name outer = class->file->enclosing_class;
    FOR_EACH (entry, class->file->inner_classes)
        if (entry->inner == class->name) {
            outer = entry->outer ? entry->outer : outer;
            class->anonymous = !entry->simple_name;
        }
    class->outer = outer ? program_class(program, outer) : NULL;
}

static bool misses_nestmates(const Program *program, const ClassFile *file) {
    FOR_EACH (member, file->nest_members)
        if (!was_read(program, *member))
            return true;
    return false;
}

void connect_nests(Program *program) {
    for (uint32_t i = 0; i < program->classes.count && program->classes.items[i]->file; i++) {
        Class *class = program->classes.items[i];
        find_outer(program, class);
        class->unseen_nestmates = misses_nestmates(program, class->file);
    }
    FOR_EACH (each, program->classes) {
        Name host = (*each)->file ? (*each)->file->nest_host : NULL;
        if (host)
            (*each)->unseen_nestmates = !was_read(program, host) ||
                                        ((Class *)map_get(&program->by_name, host, NULL))->unseen_nestmates;
    }
    /* In a program that grows, a nestmate is seen before it runs. */
    FOR_EACH (each, program->classes)
        (*each)->unseen_nestmates &= !program->lacks || (*each)->role != ROLE_INPUT;
}
