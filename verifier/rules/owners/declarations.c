/* Declared types: what the annotations say of a field or a signature, and the defaults for the rest. */
#include <string.h>

#include "verifier/flow/promises.h"
#include "verifier/program/generics.h"
#include "verifier/rules/owners/reading.h"
#include "verifier/rules/owners/typing.h"

static Owner *left_to_callers(const Reading *reading) {
    return owner_new(reading->checker->arena,
                     (Owner){OWNER_FORMAL, .index = reading->signature->formal_count++,
                             .declarer = reading->setting.method});
}

/* A field or result has the same owner as `this` has, and a parameter is polymorphic. */
static Owner *default_owner(const Reading *reading, const Type *type, const char *place, unsigned index) {
    Checker *checker = reading->checker;
    const Setting setting = reading->setting;
    if (reading->operand >= 0 && !*place) {
        const Path operand = path_of_operand((unsigned)reading->operand);
        return formal_of(checker, type->class, &operand, index);
    }
    if (reading->operand >= 0)
        return left_to_callers(reading);
    if ((index && first_owner(type)->kind == OWNER_WORLD) || (setting.field && !setting_has_this(setting)))
        return &checker->ownership->self;
    const Path receiver = path_of_operand(0);
    return setting_has_this(setting) && is_declared(checker, setting.class)
               ? formal_of(checker, setting.class, &receiver, 0)
               : &checker->ownership->unknown;
}

static const NameList *written_at(Reading *reading, const char *place) {
    for (uint32_t i = 0; reading->decl && i < reading->decl->owners.count; i++)
        if (strcmp(reading->decl->owners.items[i].path, place) == 0) {
            reading->places_used++;
            return &reading->decl->owners.items[i].owners;
        }
    return NULL;
}

static bool may_stand_for(Owner *written, Owner *constant) {
    return owner_equal(written, constant) || written->kind == OWNER_UNIQUE ||
           (written->kind == OWNER_WORLD && constant->kind == OWNER_WORLD && !written->level);
}

static void take_first(const Reading *reading, Type *type, Owner *written) {
    Checker *checker = reading->checker;
    Owner *constant = formals_of(checker, type->class)->constant;
    if (constant && !may_stand_for(written, constant))
        report_ill_formed(checker, reading->setting,
                          arena_printf(checker->arena, "every %s is %s, so one cannot be %s",
                                       class_short_name(checker->arena, type->class->name),
                                       show_owned(checker, constant), show_owned(checker, written)));
    else if (!type_is_immutable(type) && (!constant || written->kind == OWNER_UNIQUE))
        type->owners[0] = written;
}

static bool take_written(const Reading *reading, Type *type, const NameList *written) {
    Checker *checker = reading->checker;
    const unsigned count = owner_count(checker, type->class);
    const unsigned implied = formals_of(checker, type->class)->constant && written->count + 1 == count;
    if (written->count + implied != count) {
        reject_owners(
            reading,
            arena_printf(checker->arena, "%s takes %u owner%s, but is given %u",
                         type->is_array ? "an array" : class_short_name(checker->arena, type->class->name),
                         count, count == 1 ? "" : "s", written->count),
            NULL);
        return false;
    }
    for (unsigned i = implied; i < count; i++) {
        Owner *owner = owner_named(reading, written->items[i - implied]);
        if (i == 0)
            take_first(reading, type, owner);
        else if (owner->kind == OWNER_UNIQUE)
            reject_owners(reading, "only an object's first owner can be 'unique'", NULL);
        else
            type->owners[i] = owner;
    }
    return true;
}

static void take_defaults(const Reading *reading, Type *type, const char *place) {
    Checker *checker = reading->checker;
    if (is_declared(checker, type->class)) {
        for (unsigned i = formals_of(checker, type->class)->constant != NULL;
             i < owner_count(checker, type->class); i++)
            type->owners[i] = default_owner(reading, type, place, i);
    } else if (reading->operand >= 0 && !*place && has_jdk_state(type)) {
        type->owners[0] = owner_new(checker->arena, *default_owner(reading, type, place, 0));
        type->owners[0]->undeclared = true;
    }
}

static Type *type_at(Reading *reading, const Shape *shape, const char *place);

static void add_elements(Reading *reading, Type *type, const Shape *shape, const char *place) {
    Checker *checker = reading->checker;
    if (shape->is_raw)
        type->elements = unknown_type(checker, type->class, false)->elements;
    for (uint32_t i = 0; i < shape->parts.count; i++) {
        const unsigned used = reading->places_used;
        const Shape *part = &shape->parts.items[i];
        Type *element = type_at(reading, part,
                                shape->is_array ? arena_printf(checker->arena, "%s[", place)
                                                : arena_printf(checker->arena, "%s%u;", place, i));
        const bool never_met = element && !part->class && !part->is_array && used == reading->places_used;
        if (element && !never_met && !type_is_immutable(element))
            VEC_PUSH(checker->arena, &type->elements->kinds, (Kind){element->class, element});
    }
}

static Type *type_at(Reading *reading, const Shape *shape, const char *place) {
    Checker *checker = reading->checker;
    if (!shape->is_reference)
        return NULL;
    Type *type = type_new(checker, shape->class ? shape->class : checker->program->object, shape->is_array,
                          &checker->ownership->unknown);
    const NameList *written = written_at(reading, place);
    if (!written || !take_written(reading, type, written))
        take_defaults(reading, type, place);
    if (type->elements)
        add_elements(reading, type, shape, place);
    return type;
}

static Type *read_type(Reading reading, const Shape *shape) {
    Type *type = type_at(&reading, shape, "");
    if (!type && reading.decl && reading.decl->owners.count)
        reject_owners(&reading, "a primitive has no owner", NULL);
    return type;
}

/* A stub may trust a field of the JDK to hold something thread-safe, whatever its declared type allows. */
static bool is_vouched_for(const Field *field) {
    if (field->owner->in_jdk && !field->info)
        FOR_EACH (spec, field->owner->specs)
            FOR_EACH (decl, (*spec)->fields)
                if (decl->name == field->name && decl->trusted)
                    return true;
    return false;
}

Type *type_of_field(Checker *checker, const Field *field) {
    Type **type = &checker->ownership->fields[field->id];
    if (*type)
        return *type;
    const Reading reading = {
        checker, {field->owner, field, NULL}, field->decl ? &field->decl->type : NULL, .operand = -1};
    const Shape shape = shape_of_field(checker->program, checker->arena, field);
    *type = read_type(reading, &shape);
    if (*type && field->access & ACC_VOLATILE && first_owner(*type)->kind == OWNER_UNIQUE)
        reject_owners(&reading, "a volatile field cannot be unique: two threads could take its object",
                      "guard it with a lock instead");
    if (*type && field->access & ACC_SYNTHETIC && field->access & ACC_FINAL && !field_is_static(field))
        *type = unknown_type(checker, (*type)->class, (*type)->is_array);
    else if (*type && is_vouched_for(field))
        (*type)->is_threadsafe = true;
    else if (*type && has_jdk_state(*type))
        infer_content_owner(checker, field, *type);
    return *type;
}

static Constraints read_constraints(const Reading *reading, const NameList *where) {
    Arena *arena = reading->checker->arena;
    Constraints constraints = {0};
    FOR_EACH (text, *where) {
        const char *sign = strstr(*text, ">=");
        if (!sign) {
            reject_owners(reading, arena_printf(arena, "'%s' is no constraint", *text),
                          "write one as \"a >= b\"");
            continue;
        }
        const char *greater = arena_printf(arena, "%.*s", (int)strcspn(*text, " \t>"), *text);
        const char *lesser = sign + 2 + strspn(sign + 2, " \t");
        VEC_PUSH(arena, &constraints,
                 (Constraint){owner_named(reading, greater), owner_named(reading, lesser), *text});
    }
    return constraints;
}

Constraints constraints_of(Checker *checker, const Class *class) {
    const Class *from = formals_of(checker, class)->from;
    const Reading reading = {checker, {from, NULL, NULL}, .operand = -1};
    return from ? read_constraints(&reading, &from->decl->owners.where) : (Constraints){0};
}

/* The first owner of a new object that nothing else has can be whatever its receiver likes. */
static void leave_result_to_callers(const Reading *reading, Type *result) {
    Checker *checker = reading->checker;
    const Method *method = reading->setting.method;
    const Dispatch *dispatch = map_get(&method->owner->dispatches, method->name, method->descriptor);
    Summaries *summaries = &checker->analysis->summaries;
    const MethodFacts *facts = checker->analysis->facts[method->id];
    const bool fresh =
        (dispatch ? summary_of_dispatch(summaries, dispatch) : summary_of_method(summaries, method))
            ->result.fresh ||
        (facts && (!dispatch || dispatch->targets.count == 1) && returns_gathered(facts));
    if (fresh && !method->parents.count && first_owner(result)->kind == OWNER_UNKNOWN &&
        (has_jdk_state(result) || is_declared(checker, result->class)))
        result->owners[0] = left_to_callers(reading);
}

/* The JVM gives `main` an array that nobody else has. */
static bool is_main(const Method *method) {
    return method_is_static(method) && strcmp(method->name, "main") == 0 &&
           strcmp(method->descriptor, "([Ljava/lang/String;)V") == 0;
}

const Signature *signature_of(Checker *checker, const Method *method) {
    method = behind_bridge(method);
    Signature **cached = &checker->ownership->signatures[method->id];
    if (*cached)
        return *cached;
    Signature *signature = *cached = ARENA_NEW(checker->arena, Signature);
    const MethodDecl *decl = method->decl;
    const Shape *shapes = shapes_of_method(checker->program, checker->arena, method);
    Reading reading = {checker, {method->owner, NULL, method}, .signature = signature};
    signature->operands = ARENA_ARRAY(checker->arena, Type *, method->arity);
    signature->formal_count = decl ? decl->owners.formals.count : 0;
    for (; reading.operand < method->arity; reading.operand++) {
        reading.decl = operand_decl(method, (unsigned)reading.operand);
        signature->operands[reading.operand] = read_type(reading, &shapes[reading.operand]);
    }
    if (checker->strict && is_main(method) && first_owner(signature->operands[0])->undeclared)
        signature->operands[0]->owners[0] = &checker->ownership->thread;
    reading.operand = -1;
    reading.decl = decl ? &decl->result : NULL;
    signature->result = read_type(reading, &shapes[method->arity]);
    if (signature->result)
        leave_result_to_callers(&reading, signature->result);
    signature->where = decl ? read_constraints(&reading, &decl->owners.where) : (Constraints){0};
    return signature;
}

/* Only what is written counts; `class` is NULL for an array. A NULL owner is left to inference. */
Type *type_in_code(Checker *checker, const Method *method, const Class *class, const TypeDecl *decl) {
    Reading reading = {checker, {method->owner, NULL, method}, decl, .operand = -1};
    Type *type =
        type_new(checker, class ? class : checker->program->object, !class, &checker->ownership->unknown);
    const NameList *written = written_at(&reading, "");
    return written && take_written(&reading, type, written) ? type : NULL;
}

static void pass_on_by_name(const Reading *reading, Type *above) {
    Checker *checker = reading->checker;
    const NameList *names = &formals_of(checker, above->class)->names;
    const NameList *own = &formals_of(checker, reading->setting.class)->names;
    const Path receiver = path_of_operand(0);
    for (uint32_t i = 1; i < names->count; i++) {
        const int index = position_of_formal(own, names->items[i]);
        if (index < 0)
            reject_owners(reading,
                          arena_printf(checker->arena, "it does not say what '%s' of %s is", names->items[i],
                                       class_short_name(checker->arena, above->class->name)),
                          "put @Owned({...}) on the supertype");
        else
            above->owners[i] = formal_of(checker, reading->setting.class, &receiver, (unsigned)index);
    }
}

Owner **owners_in_supertype(Checker *checker, const Class *class, const Class *supertype) {
    Owner **known = map_get(&checker->ownership->supertypes, class, supertype);
    if (known)
        return known;
    Reading reading = {checker, {class, NULL, NULL}, .operand = -1};
    for (uint32_t i = 0; class->decl && i < class->decl->supertypes.count; i++)
        if (class->decl->supertypes.items[i].name == supertype->name)
            reading.decl = &class->decl->supertypes.items[i].type;
    Type *above = type_new(checker, supertype, false, &checker->ownership->unknown);
    const Path receiver = path_of_operand(0);
    const NameList *written = written_at(&reading, "");
    if (!formals_of(checker, supertype)->constant)
        above->owners[0] = formal_of(checker, class, &receiver, 0);
    if (!written || !take_written(&reading, above, written))
        pass_on_by_name(&reading, above);
    return *map_slot(checker->arena, &checker->ownership->supertypes, class, supertype) = above->owners;
}
