#include "verifier/program/expression.h"

#include <string.h>

#include "base/text.h"
#include "classfile/descriptor.h"
#include "verifier/program/resolve.h"
#include "verifier/program/suggest.h"

typedef struct {
    const Program *program;
    Arena *arena;
    Setting setting;
    Expression result;
    const Word *words;
    uint32_t count, next;
} Resolver;

static bool fail(Resolver *resolver, const char *problem) {
    resolver->result.problem = problem;
    return false;
}

static const char *shown(Resolver *resolver, const Class *class) {
    return class_short_name(resolver->arena, class->name);
}

static bool set_type(Resolver *resolver, const char *type, const char *name) {
    resolver->result.type = program_find_type(resolver->program, type);
    return type_is_reference(type) ||
           fail(resolver, arena_printf(resolver->arena, "'%s' is of type %s, so it cannot be locked", name,
                                       type_in_java(resolver->arena, type)));
}

static bool add_step(Resolver *resolver, Step step) {
    VEC_PUSH(resolver->arena, &resolver->result.steps, step);
    if (step.field)
        return set_type(resolver, step.field->descriptor, step.field->name);
    return !step.accessor ||
           set_type(resolver, descriptor_result(step.accessor->descriptor), step.accessor->name);
}

static bool start_at_this(Resolver *resolver, const char *wanted) {
    resolver->result.type = resolver->setting.class;
    return setting_has_this(resolver->setting) ||
           fail(resolver, arena_printf(resolver->arena, "a static member has no '%s'", wanted));
}

/* Compilers keep the enclosing instance in a synthetic final field, but may leave it out if nothing uses it.
 */
static bool step_outwards(Resolver *resolver) {
    const Class *inner = resolver->result.type;
    FOR_EACH (field, inner->fields)
        if (field_is_outer_instance(field))
            return add_step(resolver, (Step){.field = field});
    return fail(resolver, arena_printf(resolver->arena, "%s holds no reference to an enclosing %s",
                                       shown(resolver, inner), shown(resolver, inner->outer)));
}

static bool start_at_enclosing(Resolver *resolver, const Class *wanted, const char *name) {
    if (!start_at_this(resolver, name))
        return false;
    for (unsigned depth = 0; !class_is_subtype(resolver->result.type, wanted); depth++) {
        if (!resolver->result.type->outer || depth == DEEPEST_NESTING)
            return fail(resolver,
                        arena_printf(resolver->arena, "%s is not inside an instance of %s",
                                     shown(resolver, resolver->setting.class), shown(resolver, wanted)));
        if (!step_outwards(resolver))
            return false;
    }
    return true;
}

static Step member_of(const Class *class, const Word *word) {
    if (word->kind == WORD_CALL) {
        const Clause *view = lock_view_named(class, word->text);
        return (Step){.view = view, .accessor = view ? NULL : accessor_named(class, word->text)};
    }
    return (Step){.field = field_named(class, word->text)};
}

static bool exists(Step step) {
    return step.field || step.accessor || step.view;
}

static bool start_at_member(Resolver *resolver, const Class *holder, Step step, const char *name) {
    if ((step.field && field_is_static(step.field)) || (step.accessor && method_is_static(step.accessor)))
        resolver->result.start = START_STATIC;
    else if (!start_at_enclosing(resolver, holder, name))
        return false;
    return add_step(resolver, step);
}

static void suggest_members(Suggestion *suggestion, const Class *class, const Word *word) {
    FOR_EACH (ancestor, class->ancestors) {
        FOR_EACH (field, (*ancestor)->fields)
            if (word->kind == WORD_NAME)
                suggest(suggestion, field->name);
        FOR_EACH (method, (*ancestor)->methods)
            if (word->kind == WORD_CALL && method->descriptor[1] == ')')
                suggest(suggestion, method->name);
    }
}

static bool no_such_member(Resolver *resolver, const Class *class, const Word *word, bool outwards) {
    Suggestion suggestion = {.wanted = word->text};
    if (outwards)
        suggest(&suggestion, "this");
    const Class *each = class;
    for (unsigned depth = 0; depth < DEEPEST_NESTING; each = each->outer, depth++) {
        suggest_members(&suggestion, each, word);
        resolver->result.needs_unread_class |= class_has_unknown_ancestor(each);
        if (!outwards || !each->outer)
            break;
    }
    resolver->result.advice = did_you_mean(resolver->arena, suggestion.best);
    return fail(resolver, arena_printf(resolver->arena, "%s has no %s '%s'", shown(resolver, class),
                                       word->kind == WORD_CALL ? "method without parameters named" : "field",
                                       word->text));
}

static bool start_at_parameter(Resolver *resolver, unsigned number) {
    const Method *method = resolver->setting.method;
    if (!method || number > descriptor_parameter_count(method->descriptor))
        return fail(resolver, arena_printf(resolver->arena, "there is no parameter #%u", number));
    resolver->result.operand = number - (method_is_static(method) ? 1 : 0);
    return set_type(resolver, method_operand_type(method, resolver->result.operand),
                    arena_printf(resolver->arena, "#%u", number));
}

/* From 1; 0 if there is none of that name. */
static unsigned parameter_named(Resolver *resolver, const char *name) {
    const Method *method = resolver->setting.method;
    for (unsigned i = 0; method && method->info && i < descriptor_parameter_count(method->descriptor); i++) {
        const char *own = method_parameter_name(resolver->arena, method->owner->file, method->info, i);
        if (own && strcmp(own, name) == 0)
            return i + 1;
    }
    return 0;
}

static bool start_at_class(Resolver *resolver, const Class *class) {
    if (resolver->next == resolver->count) {
        resolver->result.advice = arena_printf(resolver->arena, "write '%s.class' or '%s.this'",
                                               shown(resolver, class), shown(resolver, class));
        return fail(resolver, "it names a class, not an object");
    }
    const Word *word = &resolver->words[resolver->next++];
    if (word->kind == WORD_THIS)
        return start_at_enclosing(resolver, class, "this");
    if (word->kind == WORD_CLASS) {
        resolver->result.start = START_CLASS;
        resolver->result.class = class;
        return true;
    }
    const Step step = member_of(class, word);
    return exists(step) ? start_at_member(resolver, class, step, word->text)
                        : no_such_member(resolver, class, word, false);
}

/* A local class keeps each variable that it captures in a field `val$name`. */
static Step member_in_scope(Resolver *resolver, const Word *word, const Class **holder) {
    *holder = resolver->setting.class;
    for (unsigned depth = 0; *holder && depth < DEEPEST_NESTING; *holder = (*holder)->outer, depth++) {
        Step step = member_of(*holder, word);
        if (!exists(step) && word->kind == WORD_NAME)
            step.field = field_named(*holder, arena_printf(resolver->arena, "val$%s", word->text));
        if (exists(step))
            return step;
    }
    return (Step){0};
}

static bool start_at_name(Resolver *resolver, const Word *word) {
    const unsigned parameter = word->kind == WORD_NAME ? parameter_named(resolver, word->text) : 0;
    if (parameter)
        return start_at_parameter(resolver, parameter);
    const Class *holder = NULL;
    const Step step = member_in_scope(resolver, word, &holder);
    if (exists(step))
        return start_at_member(resolver, holder, step, word->text);
    const Class *class = class_named_by(resolver->program, resolver->arena, resolver->setting.class,
                                        resolver->words, resolver->count, &resolver->next);
    note_if_lacking(resolver->program, class, resolver->setting.class, resolver->words, resolver->count - 1);
    if (class)
        return start_at_class(resolver, class);
    no_such_member(resolver, resolver->setting.class, word, true);
    if (!resolver->result.advice && resolver->setting.method && word->kind == WORD_NAME)
        resolver->result.advice = "if it is a parameter, compile with -g or -parameters, or write #1, #2...";
    if (resolver->count > 1)
        fail(resolver, arena_printf(resolver->arena, "'%s' is no field, class or package", word->text));
    return false;
}

static bool start(Resolver *resolver) {
    const Word *word = &resolver->words[resolver->next++];
    switch (word->kind) {
    case WORD_THIS:
        return start_at_this(resolver, "this");
    case WORD_PARAMETER:
        return start_at_parameter(resolver, word->number);
    case WORD_ITSELF:
        if (!resolver->setting.field)
            return start_at_this(resolver, "itself");
        resolver->result.start = START_ITSELF;
        return set_type(resolver, resolver->setting.field->descriptor, resolver->setting.field->name);
    default:
        return start_at_name(resolver, word);
    }
}

static bool follow(Resolver *resolver, const Word *word) {
    const Class *class = resolver->result.type;
    if (!class || word->kind == WORD_THIS || word->kind == WORD_CLASS)
        return fail(resolver,
                    arena_printf(resolver->arena, "'%s' cannot follow what stands before it", word->text));
    const Step step = member_of(class, word);
    return exists(step) ? add_step(resolver, step) : no_such_member(resolver, class, word, false);
}

Expression expression_resolve(const Program *program, Arena *arena, Setting setting, const char *text) {
    LockExpression parsed;
    const char *problem = lock_expression_parse(arena, text, &parsed);
    if (problem)
        return (Expression){.problem = problem};
    Resolver resolver = {
        program, arena, setting, {.prefix = parsed.prefix}, parsed.words.items, parsed.words.count, 0};
    bool fine = start(&resolver);
    while (fine && resolver.next < resolver.count)
        fine = follow(&resolver, &resolver.words[resolver.next++]);
    return resolver.result;
}
