/* Linking: superclasses, the slots of fields, and what a constant refers to. */
#include "tests/soundness/oracle/classes.h"

#include <stdarg.h>
#include <string.h>

void give_up(Program *program, Fate fate, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(program->cause, sizeof program->cause, format, arguments);
    va_end(arguments);
    program->fate = fate;
    longjmp(program->given_up, 1);
}

void *reserve(Program *program, size_t count, size_t size) {
    const size_t total = (count * size + sizeof(void *) - 1) / sizeof(void *) * sizeof(void *);
    if (total > MEMORY_SIZE - program->memory_used)
        give_up(program, FATE_UNSUPPORTED, "the classes are too large");
    void *room = program->memory + program->memory_used;
    program->memory_used += total;
    return memset(room, 0, total);
}

Class *define_class(Program *program, const char *name, const char *super_name) {
    if (program->class_count == MOST_CLASSES)
        give_up(program, FATE_UNSUPPORTED, "too many classes");
    Class *class = &program->classes[program->class_count];
    *class = (Class){.name = name, .super_name = super_name, .id = program->class_count++};
    return class;
}

static unsigned parameter_words(const char *descriptor) {
    unsigned words = 0;
    for (const char *type = descriptor + 1; *type != ')'; type++) {
        words += *type == 'J' || *type == 'D' ? 2 : 1;
        type += strspn(type, "[");
        if (*type == 'L')
            type += strcspn(type, ";");
    }
    return words;
}

void register_method(Program *program, Class *class, Method *method) {
    if (program->method_count == MOST_METHODS)
        give_up(program, FATE_UNSUPPORTED, "too many methods");
    method->class = class;
    method->argument_words = parameter_words(method->descriptor) + !(method->flags & STATIC);
    method->id = program->method_count++;
    program->methods[method->id] = method;
}

Class *class_named(Program *program, const char *name) {
    for (unsigned i = 0; i < program->class_count; i++)
        if (strcmp(program->classes[i].name, name) == 0)
            return &program->classes[i];
    give_up(program, FATE_UNSUPPORTED, "class %s", name);
}

static void lay_out(Program *program, Class *class) {
    if (class->is_laid_out)
        return;
    class->is_laid_out = true;
    if (class->super_name) {
        class->super = class_named(program, class->super_name);
        lay_out(program, class->super);
        class->instance_words += class->super->instance_words;
    }
    for (unsigned i = 0; i < class->field_count; i++)
        class->fields[i].slot =
            class->fields[i].flags & STATIC ? class->static_words++ : class->instance_words++;
}

void link_classes(Program *program) {
    for (unsigned i = 0; i < program->class_count; i++)
        lay_out(program, &program->classes[i]);
}

bool is_subclass(const Class *class, const Class *ancestor) {
    while (class && class != ancestor)
        class = class->super;
    return class;
}

Method *find_method(const Class *class, const char *name, const char *descriptor) {
    for (; class; class = class->super)
        for (unsigned i = 0; i < class->method_count; i++) {
            Method *method = &class->methods[i];
            if (strcmp(method->name, name) == 0 && strcmp(method->descriptor, descriptor) == 0)
                return method;
        }
    return NULL;
}

static Field *find_field(const Class *class, const char *name) {
    for (; class; class = class->super)
        for (unsigned i = 0; i < class->field_count; i++)
            if (strcmp(class->fields[i].name, name) == 0)
                return &class->fields[i];
    return NULL;
}

Class *resolve_class(Program *program, const Class *user, unsigned index) {
    Constant *constant = &user->pool[index];
    if (!constant->resolved) {
        const char *name = user->pool[constant->first].text;
        constant->resolved = class_named(program, name[0] == '[' ? "[" : name);
    }
    return constant->resolved;
}

static void *resolve_member(Program *program, const Class *user, unsigned index) {
    Constant *constant = &user->pool[index];
    if (constant->resolved)
        return constant->resolved;
    const Class *class = resolve_class(program, user, constant->first);
    const char *name = user->pool[user->pool[constant->second].first].text;
    const char *type = user->pool[user->pool[constant->second].second].text;
    constant->resolved = type[0] == '(' ? (void *)find_method(class, name, type) : find_field(class, name);
    if (!constant->resolved)
        give_up(program, FATE_UNSUPPORTED, "member %s.%s", class->name, name);
    return constant->resolved;
}

Field *resolve_field(Program *program, const Class *user, unsigned index) {
    return resolve_member(program, user, index);
}

Method *resolve_method(Program *program, const Class *user, unsigned index) {
    return resolve_member(program, user, index);
}
