#include "verifier/rules/describe.h"

#include <string.h>

#include "classfile/descriptor.h"

enum { DEEPEST_EXPRESSION = 4 };

const char *qualified_name(Arena *arena, const Class *class, const char *member) {
    return arena_printf(arena, "%s.%s", dotted_name(arena, class->name), member);
}

const char *show_field(Arena *arena, const Field *field) {
    return arena_printf(arena, "%s.%s", class_short_name(arena, field->owner->name), field->name);
}

const char *show_method(Arena *arena, const Method *method) {
    const Method *outer = written_in(method);
    const char *class = class_short_name(arena, outer->owner->name);
    const char *shown = method_is_constructor(outer) ? arena_printf(arena, "the constructor of %s", class)
                        : method_is_class_initializer(outer)
                            ? arena_printf(arena, "the static initializer of %s", class)
                            : arena_printf(arena, "%s.%s", class, outer->name);
    return outer == method ? shown : arena_printf(arena, "a lambda in %s", shown);
}

Place place_of_class(Arena *arena, const Class *class) {
    Place place = {dotted_name(arena, class->name), .shown_as = class_short_name(arena, class->name),
                   .pc = NO_PC};
    if (class->file && class->file->source_file)
        place.file = arena_printf(arena, "%.*s%s", (int)folder_length(class->name), class->name,
                                  class->file->source_file);
    return place;
}

Place place_of_method(Arena *arena, const Method *method) {
    Place place = place_of_class(arena, method->owner);
    const Method *outer = written_in(method);
    place.method = method->name;
    place.descriptor = method->descriptor;
    place.shown_as = show_method(arena, method);
    place.anchor =
        arena_printf(arena, "%s%s%s", outer->name, outer->descriptor, outer == method ? "" : " lambda");
    place.line = method->info ? method_first_line(method->owner->file, method->info) : 0;
    return place;
}

Place place_of_site(Arena *arena, Site site) {
    return place_at_site(place_of_method(arena, site.facts->method), site);
}

Place place_at_site(Place place, Site site) {
    const Method *method = site.facts->method;
    place.pc = site.fact->pc;
    place.line = method_line_at(method->owner->file, method->info, site.fact->pc);
    return place;
}

Place place_in_spec(Place place, Origin origin) {
    place.file = origin.file ? origin.file : place.file;
    place.line = origin.file ? origin.line : place.line;
    return place;
}

typedef struct {
    Arena *arena;
    const Method *method;
    const MethodFacts *facts;
} Describer;

static const char *describe_operand(const Describer *describer, unsigned operand) {
    const Method *method = describer->method;
    if (!method_is_static(method) && operand == 0)
        return "this";
    const unsigned position = operand - !method_is_static(method);
    const char *name =
        method->info ? method_parameter_name(describer->arena, method->owner->file, method->info, position)
                     : NULL;
    return name ? name : arena_printf(describer->arena, "#%u", position + 1);
}

static const char *describe_step(Arena *arena, const char *object, const Field *field) {
    if (field_is_static(field))
        return show_field(arena, field);
    const bool own = ends_with(object, "this") && (!object[4] || ends_with(object, ".this"));
    if (own && field_is_outer_instance(field))
        return arena_printf(arena, "%s.this", class_short_name(arena, field->type->name));
    if (own && starts_with(field->name, "val$"))
        return field->name + strlen("val$");
    return strcmp(object, "this") == 0 ? field->name : arena_printf(arena, "%s.%s", object, field->name);
}

static const char *describe_value(const Describer *describer, ValueId id, unsigned depth) {
    Arena *arena = describer->arena;
    const Method *method = describer->method;
    if (!describer->facts || id == VALUE_RESULT ||
        value_at(&describer->facts->values, id)->kind == KIND_PARAMETER)
        return id == VALUE_RESULT ? "the result" : describe_operand(describer, id - VALUE_FIRST_PARAMETER);
    const Value *value = value_at(&describer->facts->values, id);
    const char *name = value->local && value->kind != KIND_FIELD
                           ? method_local_name(arena, method->owner->file, method->info,
                                               (uint16_t)(value->local - 1), value->local_pc)
                           : NULL;
    if (name)
        return name;
    const char *base =
        value->base && depth ? describe_value(describer, value->base, depth - 1) : "<an object>";
    if (value->kind == KIND_LOAD || value->kind == KIND_FIELD)
        return describe_step(arena, base, value->field);
    if (value->kind == KIND_ELEMENT)
        return arena_printf(arena, "%s[...]", base);
    if (value->kind == KIND_NEW && value->class)
        return arena_printf(arena, "new %s(...)", class_short_name(arena, value->class->name));
    const Fact *maker = fact_that_made(describer->facts, value);
    if (maker && maker->kind == FACT_CALL)
        return arena_printf(arena, "%s(%s)", maker->link->resolved->name,
                            maker->link->resolved->descriptor[1] == ')' ? "" : "...");
    if (value->type && value->type[0] == 'L') {
        const char *type = arena_printf(arena, "%.*s", (int)strcspn(value->type + 1, ";"), value->type + 1);
        return arena_printf(arena, "(%s) ...", class_short_name(arena, type));
    }
    return value->local ? arena_printf(arena, "<local %u>", value->local - 1U) : "<the object>";
}

const char *lock_view_suffix(LockView view) {
    static const char *const SUFFIXES[] = {"", ".readLock()", ".writeLock()", ".newCondition()"};
    return SUFFIXES[view];
}

const char *describe_path(Arena *arena, const Method *method, const MethodFacts *facts, const Path *path) {
    if (path->root == ROOT_CLASS)
        return arena_printf(arena, "%s.class", class_short_name(arena, path->class_name));
    const Describer describer = {arena, method, facts};
    const bool rooted = path->root == ROOT_VALUE || path->root == ROOT_FORMER;
    const char *text = rooted ? describe_value(&describer, path->value, DEEPEST_EXPRESSION) : "<an object>";
    for (unsigned i = 0; i < path->depth; i++)
        text = describe_step(arena, text, path->steps[i]);
    return arena_printf(arena, "%s%s", text, lock_view_suffix(path->view));
}

static const Class *class_of_value(const Program *program, const Values *values, ValueId id) {
    for (unsigned depth = 0; depth < DEEPEST_EXPRESSION; depth++) {
        const Value *value = value_at(values, id);
        if ((value->kind == KIND_PARAMETER || value_exact_class(value)) && value->class)
            return value->class;
        if (value->kind != KIND_JOIN || !value->inputs->count)
            return program_find_type(program, value->type);
        id = value->inputs->items[value->inputs->items[0] == VALUE_NULL ? value->inputs->count - 1 : 0];
    }
    return NULL;
}

const Class *class_of_path(const Program *program, const Values *values, const Path *path) {
    if (path->depth)
        return path_last_step(path)->type;
    const bool rooted = path->root == ROOT_VALUE || path->root == ROOT_FORMER;
    return rooted && values ? class_of_value(program, values, path->value) : NULL;
}

const char *describe_lock(const Checker *checker, const MethodFacts *facts, const Lock *lock) {
    const char *text = describe_path(checker->arena, facts->method, facts, &lock->path);
    const Class *class = class_of_path(checker->program, &facts->values, &lock->path);
    if (lock->mode == MODE_MONITOR && class && class->traits & TRAIT_LOCK)
        return arena_printf(checker->arena, "the monitor of %s", text);
    return lock->mode == MODE_READ ? arena_printf(checker->arena, "%s.readLock()", text) : text;
}

Strings describe_held(const Checker *checker, Site site) {
    const Method *method = site.facts->method;
    Strings held = {0};
    FOR_EACH (guard, method_rules(checker, method)->required)
        if (!lockset_may_have_released(scope_of(checker->analysis, site.facts), site.fact->locks,
                                       &guard->lock))
            add_string_once(checker->arena, &held, describe_lock(checker, site.facts, &guard->lock));
    FOR_EACH (hold, *site.fact->locks)
        if (hold_is_certain(hold))
            add_string_once(checker->arena, &held, describe_lock(checker, site.facts, &hold->lock));
    return held;
}

const char *lock_class_name(const Checker *checker, const Values *values, const Path *path) {
    Arena *arena = checker->arena;
    if (path->root == ROOT_CLASS)
        return arena_printf(arena, "%s.class", dotted_name(arena, path->class_name));
    const Field *field = path_last_step(path);
    if (!field && values && path->value && value_at(values, path->value)->kind == KIND_LOAD)
        field = value_at(values, path->value)->field;
    if (field && !(field->access & ACC_SYNTHETIC))
        return qualified_name(arena, field->owner, field->name);
    const Class *class = class_of_path(checker->program, values, path);
    return dotted_name(arena, class ? class->name : checker->program->object->name);
}

const char *subject_of_locks(Arena *arena, Strings *names) {
    Text subject = {.arena = arena};
    sort_strings(names->items, names->count);
    FOR_EACH (name, *names)
        text_printf(&subject, "%s%s", subject.length ? " <-> " : "", *name);
    return text_string(&subject);
}
