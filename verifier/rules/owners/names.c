/* What the name of an owner means where it is written: a reserved word, a formal, or an object. */
#include <string.h>

#include "verifier/flow/contract.h"
#include "verifier/flow/promises.h"
#include "verifier/program/suggest.h"
#include "verifier/rules/levels.h"
#include "verifier/rules/owners/reading.h"

void reject_owners(const Reading *reading, const char *problem, const char *advice) {
    report_bad_declaration(reading->checker, reading->setting, problem, advice);
    claim_weaken(reading->checker->arena, &reading->checker->ownership->sound, STANDING_UNDECLARED);
}

static Owner *world_named(const Reading *reading, const char *level_name) {
    Checker *checker = reading->checker;
    const char *advice = NULL;
    const Level *level = level_named(checker, reading->setting.class, level_name, &advice);
    if (!level)
        reject_owners(reading, arena_printf(checker->arena, "'%s' is no lock level", level_name), advice);
    return owner_new(checker->arena, (Owner){OWNER_WORLD, .level = level});
}

static Owner *reserved_owner(const Reading *reading, const char *text) {
    Ownership *ownership = reading->checker->ownership;
    if (starts_with(text, "world:"))
        return world_named(reading, text + strlen("world:"));
    return strcmp(text, "self") == 0         ? &ownership->self
           : strcmp(text, "thisThread") == 0 ? &ownership->thread
           : strcmp(text, "readonly") == 0   ? &ownership->readonly
           : strcmp(text, "unique") == 0     ? &ownership->unique
                                             : NULL;
}

Owner *fixed_owner_named(Checker *checker, const Class *class, const char *text) {
    const Reading reading = {checker, {class, NULL, NULL}, .operand = -1};
    Owner *owner = reserved_owner(&reading, text);
    if (!owner || owner->kind != OWNER_UNIQUE)
        return owner;
    reject_owners(&reading, "'unique' cannot be a class's owner",
                  "write it on the fields and parameters that hold the objects");
    return NULL;
}

int position_of_formal(const NameList *names, const char *text) {
    for (uint32_t i = 0; i < names->count; i++)
        if (strcmp(names->items[i], text) == 0)
            return (int)i;
    return -1;
}

void check_formals(Checker *checker, Setting setting, const NameList *formals) {
    const Reading reading = {checker, setting, .operand = -1};
    for (uint32_t i = 0; i < formals->count; i++) {
        const char *name = formals->items[i];
        if ((i || setting.method) && (strcmp(name, "this") == 0 || reserved_owner(&reading, name)))
            reject_owners(&reading,
                          arena_printf(checker->arena, "only a class's first owner can be '%s'", name),
                          "give the formal a name of your own");
        else if (position_of_formal(formals, name) != (int)i)
            reject_owners(&reading, arena_printf(checker->arena, "@Owners names the formal '%s' twice", name),
                          "rename one");
    }
}

Owner *formal_of(Checker *checker, const Class *class, const Path *object, unsigned index) {
    return rigid_type(checker, class, false, (Term){NULL, *object})->owners[index];
}

static const Field *outer_instance_of(const Class *class) {
    FOR_EACH (field, class->fields)
        if (field_is_outer_instance(field) && field->stable)
            return field;
    return NULL;
}

/* `class` is NULL where there is no `this`. An inner class sees the formals of the classes around it. */
Owner *formal_named(Checker *checker, const Class *class, const Method *method, const char *text) {
    const int own = method && method->decl ? position_of_formal(&method->decl->owners.formals, text) : -1;
    if (own >= 0)
        return owner_new(checker->arena, (Owner){OWNER_FORMAL, .index = (unsigned)own, .declarer = method});
    for (Path object = path_of_operand(0); class;) {
        const int index = position_of_formal(&formals_of(checker, class)->names, text);
        if (index >= 0)
            return formal_of(checker, class, &object, (unsigned)index);
        const Field *outer = object.depth < PATH_DEPTH ? outer_instance_of(class) : NULL;
        class = outer ? outer->type : NULL;
        if (outer)
            object.steps[object.depth++] = outer;
    }
    return NULL;
}

static const char *nearest_owner(const Reading *reading, const char *text) {
    static const char *const RESERVED[] = {"self", "thisThread", "readonly", "unique"};
    const Method *method = reading->setting.method;
    Suggestion nearest = {.wanted = text};
    for (size_t i = 0; i < COUNT_OF(RESERVED); i++)
        suggest(&nearest, RESERVED[i]);
    FOR_EACH (name, formals_of(reading->checker, reading->setting.class)->names)
        suggest(&nearest, *name);
    for (uint32_t i = 0; method && method->decl && i < method->decl->owners.formals.count; i++)
        suggest(&nearest, method->decl->owners.formals.items[i]);
    return nearest.best == text || (nearest.best && !nearest.distance)
               ? "a static member cannot use its class's formals"
               : did_you_mean(reading->checker->arena, nearest.best);
}

static bool has_owner_itself(const Reading *reading, const Expression *expression, const Path *path) {
    const Field *field = path_last_step(path);
    const TypeDecl *decl = field ? (field->decl ? &field->decl->type : NULL)
                           : reading->setting.method && path->root == ROOT_VALUE
                               ? operand_decl(reading->setting.method, expression->operand)
                               : NULL;
    const char *owner = decl && decl->owners.count && decl->owners.items[0].owners.count
                            ? decl->owners.items[0].owners.items[0]
                            : NULL;
    return (expression->type && is_declared(reading->checker, expression->type)) ||
           (owner && !starts_with(owner, "world:") && strcmp(owner, "self") != 0);
}

static Owner *object_named(const Reading *reading, const char *text) {
    Checker *checker = reading->checker;
    const Expression expression =
        expression_resolve(checker->program, checker->arena, reading->setting, text);
    const Step *culprit = NULL;
    const bool named = !expression.problem && expression.start != START_ITSELF;
    Path path = named ? path_of_expression(&checker->analysis->summaries, &expression, &culprit) : (Path){0};
    const char *advice = named ? "name a final field" : nearest_owner(reading, text);
    if (!path_is_definite(&path)) {
        reject_owners(reading,
                      arena_printf(checker->arena,
                                   named ? "the owner '%s' can change" : "the owner '%s' names nothing",
                                   text),
                      advice ? advice : expression.advice);
        return &checker->ownership->unknown;
    }
    const bool is_explicit = path.view || (expression.type && expression.type->traits & TRAIT_LOCK);
    path.view = VIEW_NONE;
    name_as_lock(checker, expression.type, &path);
    return owner_new(checker->arena,
                     (Owner){has_owner_itself(reading, &expression, &path) ? OWNER_OBJECT : OWNER_LOCK,
                             .is_explicit = is_explicit, .term = {NULL, path}});
}

Owner *owner_named(const Reading *reading, const char *text) {
    const Setting setting = reading->setting;
    Owner *owner = reserved_owner(reading, text);
    owner = owner ? owner
                  : formal_named(reading->checker, setting_has_this(setting) ? setting.class : NULL,
                                 setting.method, text);
    return owner ? owner : object_named(reading, text);
}
