#include "verifier/rules/order/faults.h"

#include "classfile/descriptor.h"

typedef VEC(const Finding *) Faults;

static Name key_of(const Checker *checker, const char *class_name, const char *method,
                   const char *descriptor) {
    return names_intern_string(checker->program->names, checker->arena,
                               arena_printf(checker->arena, "%s.%s%s", class_name, method, descriptor));
}

static void add_fault(OrderFaults *faults, const Place *place, const Finding *finding) {
    Arena *arena = faults->checker->arena;
    if (!place->method)
        return;
    Name key = key_of(faults->checker, place->class_name, place->method, place->descriptor);
    void **slot = map_slot(arena, &faults->by_method, key, NULL);
    Faults *here = *slot = *slot ? *slot : ARENA_NEW(arena, Faults);
    VEC_PUSH(arena, here, finding);
}

OrderFaults index_order_faults(const Checker *checker, const Findings *shown) {
    OrderFaults faults = {.checker = checker};
    FOR_EACH (finding, *shown) {
        if (finding->rule == RULE_LOCK_ORDER)
            add_fault(&faults, &finding->place, finding);
        if (finding->rule == RULE_DEADLOCK && finding->confidence == CONFIDENCE_CERTAIN)
            FOR_EACH (step, finding->trace)
                if (starts_with(step->note, "holds"))
                    add_fault(&faults, &step->place, finding);
    }
    return faults;
}

/* A lock that is taken under one of its own name is named twice. */
static bool names_both(const Strings *locks, const char *held, const char *wanted) {
    FOR_EACH (one, *locks)
        FOR_EACH (other, *locks)
            if (one != other && strcmp(*one, held) == 0 && strcmp(*other, wanted) == 0)
                return true;
    return false;
}

const Finding *order_fault_of(const OrderFaults *faults, const Method *holder, const char *held,
                              const char *wanted) {
    const Checker *checker = faults->checker;
    Name key =
        key_of(checker, dotted_name(checker->arena, holder->owner->name), holder->name, holder->descriptor);
    const Faults *here = map_get(&faults->by_method, key, NULL);
    for (uint32_t i = 0; here && i < here->count; i++)
        if (names_both(&here->items[i]->locks, held, wanted))
            return here->items[i];
    return NULL;
}
