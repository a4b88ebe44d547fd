#include "verifier/program/program.h"

#include <string.h>

#include "classfile/descriptor.h"
#include "verifier/program/build.h"

Program *program_build(Workers *workers, Names *names, const Sources *sources) {
    Program *program = ARENA_NEW(workers->home, Program);
    *program = (Program){.arena = workers->home, .names = names, .workers = workers, .skims = sources->skims};
    program->constructor_name = names_intern_string(names, program->arena, "<init>");
    program->class_initializer_name = names_intern_string(names, program->arena, "<clinit>");
    program->lacks = sources->grows ? ARENA_NEW(program->arena, Lacks) : NULL;
    program->specs = sources->specs;
    index_classes(program, sources);
    read_members(program);
    connect_nests(program);
    declare_members(program);
    link_code(program);
    find_targets(program);
    find_stirring(program);
    find_stable_fields(program);
    if (!sources->grows)
        check_spec_classes(program);
    return program;
}

Class *program_find(const Program *program, const char *name, size_t length) {
    Name interned = names_find(program->names, name, length);
    return interned ? map_get(&program->by_name, interned, NULL) : NULL;
}

Class *program_find_type(const Program *program, const char *type) {
    return type && *type == 'L' ? program_find(program, type + 1, strcspn(type + 1, ";")) : NULL;
}

Class *program_find_element_type(const Program *program, const char *type) {
    return type ? program_find_type(program, type + strspn(type, "[")) : NULL;
}

bool class_is_subtype(const Class *class, const Class *ancestor) {
    FOR_EACH (each, class->ancestors)
        if (*each == ancestor)
            return true;
    return false;
}

bool class_has_unknown_ancestor(const Class *class) {
    FOR_EACH (each, class->ancestors)
        if ((*each)->role == ROLE_UNKNOWN)
            return true;
    return false;
}

const char *method_operand_type(const Method *method, unsigned operand) {
    const unsigned first = method_is_static(method) ? 0 : 1;
    if (operand < first || operand >= method->arity)
        return NULL;
    const char *type = method->descriptor + 1;
    for (unsigned i = first; i < operand; i++)
        type = type_end(type);
    return type;
}

const Class *method_operand_class(const Program *program, const Method *method, unsigned operand) {
    const char *type = method_operand_type(method, operand);
    return type ? program_find_type(program, type) : method->owner;
}

unsigned method_clause_operand(const Method *method, const char *text) {
    if (text[0] != '#')
        return strcmp(text, "this") == 0 && !method_is_static(method) ? 0 : method->arity;
    unsigned number = 0;
    while (*++text >= '0' && *text <= '9' && number <= method->arity)
        number = number * 10 + (unsigned)(*text - '0');
    const unsigned operand = number - (method_is_static(method) ? 1 : 0);
    return operand < method->arity ? operand : method->arity;
}

const char *class_short_name(Arena *arena, Name name) {
    if (name[0] == '[')
        return type_in_java(arena, name);
    char *shown = arena_printf(arena, "%s", last_part(name));
    for (char *at = shown; *at; at++)
        if (*at == '$' && at > shown && at[1] >= 'A' && at[1] <= 'Z')
            *at = '.';
    return shown;
}
