/* One Class for each name. As on a class path, the first file that defines a name wins. */
#include <string.h>

#include "base/text.h"
#include "classfile/descriptor.h"
#include "verifier/program/build.h"

/* Two releases of one library would have thousands. */
enum { MOST_TWINS_NAMED = 10 };

static const char *descriptor_of(Arena *arena, Name name) {
    char *descriptor = arena_alloc_raw(arena, strlen(name) + sizeof "L;");
    *descriptor = 'L';
    memcpy(stpcpy(descriptor + 1, name), ";", sizeof ";");
    return descriptor;
}

static Class *add_class(Program *program, Name name, Role role) {
    Class *class = ARENA_NEW(program->arena, Class);
    *class = (Class){.name = name,
                     .descriptor = descriptor_of(program->arena, name),
                     .role = role,
                     .id = program->classes.count};
    *map_slot(program->arena, &program->by_name, name, NULL) = class;
    VEC_PUSH(program->arena, &program->classes, class);
    return class;
}

static void note_twin(Program *program, const Class *first, const ClassFile *twin) {
    if (first->file->size == twin->size && memcmp(first->file->bytes, twin->bytes, twin->size) == 0)
        return;
    if (++program->shadowed > MOST_TWINS_NAMED)
        return;
    VEC_PUSH(program->arena, &program->warnings,
             arena_printf(program->arena, "%s: not checked, because %s already defines %s", twin->location,
                          first->file->location, dotted_name(program->arena, twin->name)));
}

static void add_files(Program *program, const ClassFile *const *files, uint32_t count, Role role) {
    for (uint32_t i = 0; i < count; i++) {
        const Class *first = map_get(&program->by_name, files[i]->name, NULL);
        if (first && role == ROLE_INPUT)
            note_twin(program, first, files[i]);
        if (first)
            continue;
        Class *class = add_class(program, files[i]->name, role);
        class->file = files[i];
        class->access = files[i]->access;
    }
}

void index_classes(Program *program, const Sources *sources) {
    add_files(program, sources->input, sources->input_count, ROLE_INPUT);
    add_files(program, sources->classpath, sources->classpath_count, ROLE_CLASSPATH);
    if (program->shadowed > MOST_TWINS_NAMED)
        VEC_PUSH(program->arena, &program->warnings,
                 arena_printf(program->arena,
                              "%u more classes are not checked, because others have their names",
                              program->shadowed - MOST_TWINS_NAMED));
    const uint32_t read = program->classes.count;
    program->object =
        program_mention(program, names_intern_string(program->names, program->arena, "java/lang/Object"));
    connect_class(program, program->object);
    for (uint32_t i = 0; i < read; i++)
        connect_class(program, program->classes.items[i]);
}

Class *program_mention(Program *program, Name name) {
    Class *class = map_get(&program->by_name, name, NULL);
    return class ? class : add_class(program, name, ROLE_UNKNOWN);
}

Class *program_class(Program *program, Name name) {
    Class *class = program_mention(program, name);
    connect_class(program, class);
    return class;
}

Class *program_class_of_type(Program *program, const char *type) {
    if (*type != 'L')
        return NULL;
    return program_class(program,
                         names_intern(program->names, program->arena, type + 1, strcspn(type + 1, ";")));
}

void program_reject(Program *program, Class *class, uint32_t offset, const char *cause) {
    if (!class->malformed)
        VEC_PUSH(program->arena, &program->defects, (Defect){class, NULL, {offset, cause}});
    class->malformed = true;
}
