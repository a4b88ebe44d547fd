/* Proposes an owner for the array or container in a field that nobody annotated. The proposal is then checked
 * like a declaration, so a wrong one costs a finding and never a proof. */
#include "verifier/rules/origins.h"
#include "verifier/rules/owners/types.h"
#include "verifier/rules/restless.h"
#include "verifier/rules/rules.h"

static bool is_threadsafe_object(const Checker *checker, const Values *values, ValueId id) {
    const Value *value = value_at(values, id);
    const Class *class =
        value_exact_class(value) ? value->class : program_find_type(checker->program, value->type);
    return id == VALUE_NULL || (class && class->traits & TRAIT_THREADSAFE);
}

typedef struct {
    bool fresh, threadsafe;
} Stores;

static Stores survey_stores(const Checker *checker, const Field *field) {
    Stores stores = {field->writers.count, field->writers.count};
    FOR_EACH (writer, field->writers) {
        const MethodFacts *facts = *writer ? checker->analysis->facts[(*writer)->id] : NULL;
        if (!facts)
            return (Stores){false, false};
        FOR_EACH (fact, facts->facts)
            if (fact->kind == FACT_WRITE && fact->field == field) {
                stores.fresh &= (fact->operands[1].marks & MARK_UNIQUE) != 0;
                stores.threadsafe &= is_threadsafe_object(checker, &facts->values, fact->operands[1].value);
            }
    }
    return stores;
}

static Owner *holder_of(Checker *checker, const Field *field) {
    const Path path = field_is_static(field) ? (Path){.root = ROOT_CLASS, .class_name = field->owner->name}
                                             : path_of_operand(0);
    const bool is_explicit = !field_is_static(field) && field->owner->traits & TRAIT_LOCK;
    return owner_new(checker->arena, (Owner){field_is_static(field) ? OWNER_LOCK : OWNER_OBJECT,
                                             .is_explicit = is_explicit, .term = {NULL, path}});
}

enum { ELEMENTS_READ = 1, ELEMENTS_WRITTEN = 2, DEEPEST_CONTENT = 4 };

static unsigned use_of(const Checker *checker, Site site, unsigned operand) {
    const Fact *fact = site.fact;
    if (fact->kind == FACT_CALL)
        return written_at(checker, site, fact->summary) & operand_itself(operand) ? ELEMENTS_WRITTEN
               : fact->summary->reads & operand_itself(operand)                   ? ELEMENTS_READ
                                                                                  : 0;
    return operand                            ? 0
           : fact->kind == FACT_ELEMENT_WRITE ? ELEMENTS_WRITTEN
           : fact->kind == FACT_ELEMENT_READ  ? ELEMENTS_READ
                                              : 0;
}

static void note_use(uint8_t *uses, const Values *values, ValueId id, unsigned use, unsigned nesting) {
    Origins origins;
    find_origins(values, id, &origins);
    for (unsigned i = 0; i < origins.count; i++) {
        const Value *value = value_at(values, origins.values[i]);
        if (nesting && (value->kind == KIND_FIELD || value->kind == KIND_LOAD))
            uses[value->field->id] |= (uint8_t)use;
        else if (value->kind == KIND_ELEMENT && nesting < DEEPEST_CONTENT && origins.count <= DEEPEST_CONTENT)
            note_use(uses, values, value->base, use, nesting + 1);
    }
}

static uint8_t *find_element_uses(const Checker *checker) {
    uint8_t *uses = ARENA_ARRAY(checker->arena, uint8_t, checker->program->fields.count);
    FOR_EACH (method, checker->program->methods) {
        const MethodFacts *facts = checker->analysis->facts[(*method)->id];
        for (uint32_t n = 0; facts && n < facts->facts.count; n++) {
            const Fact *fact = &facts->facts.items[n];
            for (unsigned i = 0; i < fact->operand_count; i++)
                if (use_of(checker, (Site){facts, fact}, i))
                    note_use(uses, &facts->values, fact->operands[i].value,
                             use_of(checker, (Site){facts, fact}, i), 0);
        }
    }
    return uses;
}

static void give_to_nested(const Type *type, Owner *owner) {
    for (uint32_t i = 0; type->elements && i < type->elements->kinds.count; i++) {
        Type *element = type->elements->kinds.items[i].type;
        if (has_jdk_state(element) && first_owner(element)->kind == OWNER_UNKNOWN) {
            element->owners[0] = owner;
            give_to_nested(element, owner);
        }
    }
}

/* The rows of a matrix and the lists in a map go with what holds them, if anybody uses them there. */
static void infer_nested_owner(Checker *checker, const Field *field, const Type *type) {
    Ownership *ownership = checker->ownership;
    ownership->element_uses = ownership->element_uses ? ownership->element_uses : find_element_uses(checker);
    const unsigned uses = ownership->element_uses[field->id];
    const Guards *guards = &field_rules(checker, field)->guards;
    if (uses == ELEMENTS_READ)
        give_to_nested(type, &ownership->readonly);
    else if (uses && guards->count && !guards->items[0].itself)
        give_to_nested(type, owner_of_guard(checker, guards->items, (Term){NULL, path_of_operand(0)}));
    else if (uses && !guards->count && is_declared(checker, field->owner))
        give_to_nested(type, holder_of(checker, field));
}

Owner *owner_of_guard(Checker *checker, const Guard *guard, Term holder) {
    const Path *path = &guard->lock.path;
    const Term lock =
        path->root == ROOT_VALUE && holder.in ? term_along(checker, holder, path) : (Term){NULL, *path};
    return owner_new(checker->arena,
                     (Owner){OWNER_LOCK, .is_explicit = guard->lock.mode != MODE_MONITOR, .term = lock});
}

void infer_content_owner(Checker *checker, const Field *field, Type *type) {
    Ownership *ownership = checker->ownership;
    const FieldRules *rules = field_rules(checker, field);
    const Stores stores = survey_stores(checker, field);
    type->is_threadsafe = stores.threadsafe && !type->is_array;
    if (first_owner(type)->kind != OWNER_UNKNOWN || !stores.fresh || type->is_threadsafe)
        return;
    if (is_cursor(checker, type->class) && rules->guards.count && !rules->guards.items[0].itself) {
        type->owners[0] = owner_of_guard(checker, rules->guards.items, (Term){NULL, path_of_operand(0)});
    } else if (rules->owns_content || (rules->guards.count && rules->guards.items[0].itself)) {
        type->owners[0] = &ownership->guard;
    } else if (checker->strict) {
        if (!ownership->changed_contents)
            ownership->changed_contents = find_changed_contents(checker, false);
        if (!ownership->changed_contents[field->id] && !is_cursor(checker, type->class))
            type->owners[0] = &ownership->readonly;
        else if (is_declared(checker, field->owner))
            type->owners[0] = holder_of(checker, field);
    }
    if (checker->strict && first_owner(type)->kind != OWNER_UNKNOWN)
        infer_nested_owner(checker, field, type);
}
