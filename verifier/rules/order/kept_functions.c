/* --strict: an object of the JDK may keep a function and call it later, as Comparator.comparing's does. The
 * locks held then are not known, so such a function must take none. */
#include "verifier/rules/describe.h"
#include "verifier/rules/order/order.h"

static bool may_lock(const Order *order, uint32_t id) {
    const Node *node = &order->nodes.items[id];
    return node->named.count || node->levelled || node->others;
}

static bool function_may_lock(const Order *order, const MethodFacts *facts, ValueId id, const Class *type) {
    const Program *program = order->checker->program;
    const Value *value = value_at(&facts->values, id);
    if (value->kind == KIND_LAMBDA)
        return value->flags & VALUE_GETS_OUT && may_lock(order, node_of_lambda(program, value->lambda));
    if (id == VALUE_NULL || value->flags & VALUE_FROM_JDK)
        return false;
    const Class *exact = value_exact_class(value);
    bool locks = false;
    FOR_EACH (class, program->classes) {
        if (exact ? !class_is_subtype(exact, *class) : !class_is_subtype(*class, type))
            continue;
        FOR_EACH (method, (*class)->methods)
            locks |= method->name == type->function_name && may_lock(order, method->id);
        FOR_EACH (lambda, (*class)->lambdas)
            locks |= !exact && may_lock(order, node_of_lambda(program, *lambda));
    }
    return locks;
}

/* A thread or a task runs its function with no lock held, and a sorted collection's stubs list its
 * comparator. */
static const Class *kept_function(const Program *program, const Fact *fact, unsigned operand) {
    const Method *stub = fact->link->resolved;
    const Class *type = program_find_type(program, method_operand_type(stub, operand));
    const OperandSet bit = operand_itself(operand);
    const Summary *summary = fact->summary;
    if (!type || !type->function_name || type->is_container || summary->sequential || summary->spawns & bit ||
        (method_is_constructor(stub) &&
         (stub->owner->is_container || stub->owner->traits & TRAIT_THREADSAFE)))
        return NULL;
    return summary_retains(summary) & bit ? type : NULL;
}

void check_kept_functions(Order *order, const MethodFacts *facts) {
    FOR_EACH (fact, facts->facts)
        for (unsigned i = 0;
             fact->kind == FACT_CALL && fact->link->resolved->believed && i < fact->operand_count; i++) {
            const Method *stub = fact->link->resolved;
            const Class *type = kept_function(order->checker->program, fact, i);
            if (!type || !function_may_lock(order, facts, fact->operands[i].value, type))
                continue;
            Finding *finding =
                report_at(order->checker, RULE_UNDECLARED,
                          qualified_name(order->arena, stub->owner, stub->name), (Site){facts, fact});
            if (finding) {
                finding->message = arena_printf(
                    order->arena,
                    "%s keeps a function that takes locks, and it is not known under which it will run",
                    show_method(order->arena, stub));
                finding->advice =
                    "implement the interface in a class of your own, or take no lock in the function";
            }
        }
}
