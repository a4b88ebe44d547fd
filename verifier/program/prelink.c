/* Most constants name a member that some class file declares. Finding those changes nothing, so classes share
 * the work among threads. Whatever makes something new is left to link.c, which numbers such things in their
 * order. */
#include "classfile/descriptor.h"
#include "verifier/program/build.h"

enum { CLASSES_PER_TASK = 16 };

typedef struct {
    const Program *program;
    OpenUses *open;
} Prelinking;

MethodLink *new_method_link(Arena *arena, const Class *user, Class *named, Method *resolved) {
    MethodLink *link = ARENA_NEW(arena, MethodLink);
    *link = (MethodLink){named, resolved, .user = user->id};
    link->older = __atomic_exchange_n(&resolved->links, link, __ATOMIC_RELAXED);
    return link;
}

bool needs_dispatch(const MethodLink *link) {
    return !(link->resolved->access & (ACC_PRIVATE | ACC_STATIC | ACC_FINAL)) && !link->on_array;
}

static Class *class_with_file(const Program *program, Name name) {
    Class *class = map_get(&program->by_name, name, NULL);
    return class && class->file ? class : NULL;
}

static Link find_link(const Program *program, Arena *arena, const Class *class, Use use) {
    if (use.action >= ACTION_NEW)
        return (Link){.class = class_with_file(program, class->file->pool.items[use.index].name)};
    const MemberRef ref = classfile_member_ref(class->file, use.index);
    Class *owner = class_with_file(program, ref.owner);
    if (use_is_of_field(use))
        return (Link){.field = owner ? declared_field(owner, ref) : NULL};
    Method *method = owner ? declared_method(owner, ref) : NULL;
    const bool fits = method && method_is_static(method) == (use.action == ACTION_INVOKE_STATIC);
    return (Link){.method = fits ? new_method_link(arena, class, owner, method) : NULL};
}

/* `actions` has a bit for each way in which the constant has been used before. */
static bool stays_open(const Program *program, Arena *arena, const Method *method, Use use,
                       uint16_t *actions) {
    const Class *class = method->owner;
    if (use.action == ACTION_CONSTANT || use.action == ACTION_INVOKE_DYNAMIC)
        return use.action != ACTION_CONSTANT ||
               class->file->pool.items[use.index].tag == CONSTANT_METHOD_HANDLE;
    Link *link = &class->links[use.index];
    if (!*actions)
        *link = find_link(program, arena, class, use);
    const uint16_t action = (uint16_t)(1U << (use.action - ACTION_GET_STATIC));
    const bool is_first = !(*actions & action);
    *actions |= action;
    if (use.action == ACTION_PUT_FIELD || use.action == ACTION_PUT_STATIC || method->access & ACC_BRIDGE)
        return true;
    return is_first &&
           (!link->class || (use.action == ACTION_INVOKE_VIRTUAL && needs_dispatch(link->method)));
}

static bool are_all_known(const Program *program, const char *descriptor) {
    for (const char *type = descriptor + 1; *type;
         type = *type == ')' || *type == '[' ? type + 1 : type_end(type))
        if (*type == 'L' && !program_find_type(program, type))
            return false;
    return true;
}

/* Compilers put much of a pool's text at its end. */
static uint32_t linkable_constants(const ClassFile *file) {
    uint32_t count = file->pool.count;
    while (count && file->pool.items[count - 1].tag == CONSTANT_UTF8)
        count--;
    return count;
}

static void prelink_class(void *context, Worker *worker, size_t index) {
    const Prelinking *prelinking = context;
    Class *class = prelinking->program->classes.items[index];
    if (!class->file)
        return;
    class->links = ARENA_ARRAY(&worker->keep, Link, linkable_constants(class->file));
    uint16_t *actions = ARENA_ARRAY(&worker->scratch, uint16_t, class->file->pool.count);
    OpenUses open = {0};
    FOR_EACH (method, class->methods) {
        method->names_known_types = are_all_known(prelinking->program, method->descriptor);
        find_read_parents(prelinking->program, &worker->keep, method);
    }
    FOR_EACH (method, class->methods)
        FOR_EACH (use, method->uses)
            if (stays_open(prelinking->program, &worker->keep, method, *use, &actions[use->index]))
                VEC_PUSH(&worker->scratch, &open, (OpenUse){(uint16_t)(method - class->methods.items), *use});
    VEC_COPY(&worker->keep, &prelinking->open[index], &open);
}

OpenUses *prelink_classes(Program *program) {
    Prelinking prelinking = {program, ARENA_ARRAY(program->arena, OpenUses, program->classes.count)};
    workers_run(program->workers, program->classes.count, CLASSES_PER_TASK, prelink_class, &prelinking);
    return prelinking.open;
}
