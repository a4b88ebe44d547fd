/* Proposes an owner for the array or container in a field that nobody annotated. The proposal is then checked
 * like a declaration, so a wrong one costs a finding and never a proof. */
#include "verifier/rules/owners/types.h"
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

void infer_content_owner(Checker *checker, const Field *field, Type *type) {
    Ownership *ownership = checker->ownership;
    const FieldRules *rules = field_rules(checker, field);
    const Stores stores = survey_stores(checker, field);
    type->is_threadsafe = stores.threadsafe && !type->is_array;
    if (first_owner(type)->kind != OWNER_UNKNOWN || !stores.fresh || type->is_threadsafe)
        return;
    if (rules->owns_content || (rules->guards.count && rules->guards.items[0].itself)) {
        type->owners[0] = &ownership->guard;
    } else if (checker->strict) {
        if (!ownership->changed_contents)
            ownership->changed_contents = find_changed_contents(checker, false);
        if (!ownership->changed_contents[field->id])
            type->owners[0] = &ownership->readonly;
        else if (is_declared(checker, field->owner))
            type->owners[0] = holder_of(checker, field);
    }
}
