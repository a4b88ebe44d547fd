/* Object.clone reads every field of an object, and gives their contents a second holder. */
#include "verifier/rules/describe.h"
#include "verifier/rules/owners/typing.h"

static void need_guards(Spot spot, const Field *field) {
    Checker *checker = spot.in->typing->checker;
    const Term original = term_of_value(spot.in, spot.slot.value);
    FOR_EACH (guard, field_rules(checker, field)->guards)
        if (!guard->itself)
            add_duty(
                spot, DUTY_CONTAINER,
                type_new(checker, checker->program->object, false, owner_of_guard(checker, guard, original)),
                false, spot.fact->link->resolved);
}

static void copy_field(Spot spot, const Field *field) {
    Checker *checker = spot.in->typing->checker;
    const Type *type = type_of_field(checker, field);
    if (!field->stable && !(field->access & ACC_VOLATILE))
        need_guards(spot, field);
    if (type && (mentions_this(checker, type) || first_owner(type)->kind == OWNER_UNIQUE ||
                 mentions(checker, type, &checker->ownership->unique)))
        trouble(spot, RULE_ESCAPE, qualified_name(checker->arena, field->owner, field->name),
                arena_printf(checker->arena,
                             "the clone shares the content of %s, which belongs to the original alone",
                             show_field(checker->arena, field)),
                "write a copy constructor that copies it too");
}

/* The object may be of any subclass. */
void type_clone(Spot spot) {
    Checker *checker = spot.in->typing->checker;
    Type *original = type_of(spot.in, spot.slot.value);
    if (is_declared(checker, original->class))
        add_duty(spot, DUTY_CONTAINER, original, false, spot.fact->link->resolved);
    FOR_EACH (class, checker->program->classes) {
        if (!class_is_subtype(*class, original->class) && !class_is_subtype(original->class, *class))
            continue;
        FOR_EACH (field, (*class)->fields)
            if (!field_is_static(field) && !field_trust(field))
                copy_field(spot, field);
    }
}
