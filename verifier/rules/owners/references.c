/* A method reference into the JDK, such as `list::add`. No fact holds its operands, so it goes by the
 * summary. */
#include "classfile/descriptor.h"
#include "verifier/rules/owners/typing.h"
#include "verifier/rules/restless.h"

static void touch_operand(Spot spot, const Summary *summary, const Actuals *actuals, unsigned operand) {
    Type *type = actuals->types[operand];
    const Method *stub = spot.in->method;
    const OperandSet used = summary->dispatches | summary->reads | summary->writes;
    const Duty duty = {DUTY_CONTAINER,
                       spot,
                       actuals->terms[operand],
                       type,
                       written_if(summary, spot.in->typing->checker->loose_tempers) & operand_itself(operand),
                       stub};
    if (needs_protection(spot.in->typing->checker, type) && used & operand_itself(operand) &&
        !(operand == 0 && method_is_constructor(stub)))
        VEC_PUSH(spot.in->typing->arena, &spot.in->typing->duties, duty);
}

static bool is_returned(const Summary *summary, unsigned operand) {
    const Path path = path_of_operand(operand);
    return !summary->result.element && !summary->result.lazy && !summary->result.field &&
           path_equal(&summary->result.path, &path);
}

static void pass_on(Spot spot, const Summary *summary, const Actuals *actuals, unsigned operand) {
    Type *type = actuals->types[operand];
    OperandSet lost = summary->leaks | (is_returned(summary, operand) ? 0 : summary->result.reach);
    FOR_EACH (keep, summary->keeps) {
        Type *holder = keep->holder < actuals->count ? actuals->types[keep->holder] : NULL;
        lost |= holder ? 0 : keep->kept;
        if (holder && keep->kept & operand_itself(operand))
            store_element(spot, holder, type);
        else if (holder && keep->kept & operand_contents(operand))
            copy_elements(spot, type, holder);
    }
    if (lost & operand_itself(operand))
        forget(spot, type);
    else if (lost & operand_contents(operand))
        forget_elements(spot, type);
}

static void read_for_callbacks(Spot spot, const Actuals *actuals) {
    const Method *stub = spot.in->method;
    FOR_EACH (clause, stub->contract->summary) {
        if (clause->kind != CLAUSE_CALLS_BACK && clause->kind != CLAUSE_CALLS_BACK_ELEMENTS)
            continue;
        const unsigned operand = method_clause_operand(stub, clause->subject);
        if (operand < actuals->count && actuals->types[operand])
            read_for_callback(spot, actuals->types[operand], stub, clause);
    }
}

/* Returns the result's type, or NULL. */
Type *type_stub_reference(Spot spot, const Summary *summary, const Actuals *actuals) {
    Checker *checker = spot.in->typing->checker;
    const char *returned = descriptor_result(spot.in->method->descriptor);
    const Class *class =
        *returned == '[' ? checker->program->object : program_find_type(checker->program, returned);
    Type *result = class ? unknown_type(checker, class, *returned == '[') : NULL;
    for (unsigned i = 0; i < actuals->count; i++) {
        if (!actuals->types[i] || type_is_immutable(actuals->types[i]))
            continue;
        touch_operand(spot, summary, actuals, i);
        pass_on(spot, summary, actuals, i);
        if (class && is_returned(summary, i))
            result =
                summary->result.view
                    ? view_of_container(checker, (Viewed){actuals->types[i], actuals->terms[i]}, class, false)
                    : actuals->types[i];
    }
    read_for_callbacks(spot, actuals);
    if (actuals->count && actuals->types[0])
        check_not_run(spot, actuals->types[0], spot.in->method);
    return result;
}
