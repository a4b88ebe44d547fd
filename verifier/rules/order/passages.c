/* Finds the code that each call may run: its targets, the closures that it is given, and what the JDK calls
 * back. A helper that only calls a function that it is given leaves that call to its callers, who know the
 * function. */
#include "verifier/flow/contract.h"
#include "verifier/flow/promises.h"
#include "verifier/program/kinship.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/order/order.h"

enum { MOST_TARGETS_OF_A_JDK_TYPE = 3 };

typedef struct {
    Order *order;
    const MethodFacts *facts;
    Map overlaps;
    Classes wrappable; /* the types as which the program can give an object to a wrapper of the JDK */
} Finder;

static uint32_t add_node(Order *order) {
    VEC_PUSH(order->arena, &order->nodes, (Node){0});
    return order->nodes.count - 1;
}

static const Method *declarer_of(const Method *method) {
    method = behind_bridge(method);
    return method->decl && method->decl->has_locks ? method : NULL;
}

static void fill_dispatch(Finder *finder, uint32_t id, const Dispatch *dispatch, const Class *class) {
    Order *order = finder->order;
    Node *node = &order->nodes.items[id];
    node->declarer = declarer_of(dispatch->resolved);
    FOR_EACH (target, dispatch->targets)
        if (!(*target)->believed &&
            (!class || classes_overlap(order->arena, &finder->overlaps, (*target)->owner, class)))
            VEC_PUSH(order->arena, &node->callees, (*target)->id);
    FOR_EACH (lambda, dispatch->lambdas)
        if (!class || class_is_subtype((*lambda)->interface, class))
            VEC_PUSH(order->arena, &node->lambdas, node_of_lambda(order->checker->program, *lambda));
    const bool has_unseen_targets = (class ? class : dispatch->receiver)->in_jdk;
    node->is_guess =
        node->callees.count > (has_unseen_targets ? MOST_TARGETS_OF_A_JDK_TYPE : MOST_TARGETS_READ);
}

static uint32_t *known_node(Order *order, const void *key, const void *subkey, bool *is_new) {
    void **slot = map_slot(order->arena, &order->narrowed, key, subkey);
    *is_new = !*slot;
    if (*is_new) {
        const uint32_t id = add_node(order);
        *slot = arena_copy(order->arena, &id, sizeof id);
    }
    return *slot;
}

/* The targets of a dispatch for a receiver that is known to be a `class`. */
static uint32_t narrowed(Finder *finder, const Dispatch *dispatch, const Class *class) {
    if (!class || class_is_subtype(dispatch->receiver, class))
        return node_of_dispatch(finder->order->checker->program, dispatch);
    bool is_new = false;
    const uint32_t id = *known_node(finder->order, dispatch, class, &is_new);
    if (is_new)
        fill_dispatch(finder, id, dispatch, class);
    return id;
}

static bool may_be_wrapped(Finder *finder, const Class *class) {
    FOR_EACH (type, finder->wrappable)
        if (classes_overlap(finder->order->arena, &finder->overlaps, class, *type))
            return true;
    return false;
}

/* The targets of a dispatch for a receiver that is inside a wrapper. */
static uint32_t narrowed_to_wrapped(Finder *finder, const Dispatch *dispatch) {
    Order *order = finder->order;
    bool is_new = false;
    const uint32_t id = *known_node(order, dispatch, NULL, &is_new);
    if (!is_new)
        return id;
    Node *node = &order->nodes.items[id];
    node->declarer = declarer_of(dispatch->resolved);
    FOR_EACH (target, dispatch->targets)
        if (!(*target)->believed && may_be_wrapped(finder, (*target)->owner))
            VEC_PUSH(order->arena, &node->callees, (*target)->id);
    FOR_EACH (lambda, dispatch->lambdas)
        if (may_be_wrapped(finder, (*lambda)->interface))
            VEC_PUSH(order->arena, &node->lambdas, node_of_lambda(order->checker->program, *lambda));
    return id;
}

static const Class *class_of(const Finder *finder, Slot slot) {
    const Path path = path_of(&finder->facts->values, slot.value);
    return class_of_path(finder->order->checker->program, &finder->facts->values, &path);
}

static void add_passage(Finder *finder, Passage passage) {
    const Node *callee = &finder->order->nodes.items[passage.node];
    Node *node = &finder->order->nodes.items[finder->facts->method->id];
    if (callee->method || callee->callees.count || callee->lambdas.count || callee->declarer)
        VEC_PUSH(finder->order->arena, &node->passages, passage);
}

static bool is_closure(const Value *value) {
    return value->kind == KIND_LAMBDA || (value->kind == KIND_NEW && value->class && value->class->anonymous);
}

static bool is_deferred(const Finder *finder, Slot slot) {
    const Method *method = finder->facts->method;
    const unsigned operand = slot.value - VALUE_FIRST_PARAMETER;
    return operand < method->arity &&
           finder->order->nodes.items[method->id].deferred & operand_itself(operand);
}

/* The runs of the method's own closures have facts of their own. */
static void add_function_call(Finder *finder, const Fact *fact, unsigned operand, const Dispatch *dispatch) {
    const Slot *function = &fact->operands[operand];
    if (!is_closure(value_at(&finder->facts->values, function->value)) && !is_deferred(finder, *function) &&
        function->value != VALUE_NULL)
        add_passage(finder, (Passage){fact, narrowed(finder, dispatch, class_of(finder, *function)), function,
                                      1, 0, fact->summary, .called = operand_itself(operand)});
}

static void add_callback(Finder *finder, const Fact *fact, const Callback *callback) {
    const Method *stub = fact->link->resolved;
    const unsigned operand = method_clause_operand(stub, callback->clause->subject);
    if (!clause_operand(stub, callback->clause->subject))
        return;
    const Slot *subject = &fact->operands[operand];
    if (callback->clause->kind == CLAUSE_CALLS_BACK_ELEMENTS)
        add_passage(finder, (Passage){fact,
                                      calls_wrapped(finder->order->checker->program, stub, operand, callback)
                                          ? narrowed_to_wrapped(finder, callback->dispatch)
                                          : narrowed(finder, callback->dispatch, NULL),
                                      .through = fact->summary});
    else if (callback->clause->kind == CLAUSE_CALLS_BACK && subject->value != VALUE_NULL)
        add_passage(finder, (Passage){fact, narrowed(finder, callback->dispatch, class_of(finder, *subject)),
                                      subject, 1, 0, fact->summary, .called = 0});
    else
        add_function_call(finder, fact, operand, callback->dispatch);
}

static bool overrides_for_jdk(const Method *method, const Class *known_as) {
    FOR_EACH (parent, method->parents)
        if ((*parent)->owner->in_jdk && (*parent)->owner->super &&
            (class_is_subtype((*parent)->owner, known_as) || class_is_subtype(known_as, (*parent)->owner)))
            return !method->believed;
    return false;
}

/* The JDK uses a collection through its methods, and AbstractList.addAll, say, calls `add`. */
static uint32_t overriders_in(Finder *finder, const Class *class, const Class *known_as) {
    Order *order = finder->order;
    bool is_new = false;
    const uint32_t id = *known_node(order, class, known_as, &is_new);
    for (uint32_t i = 0; is_new && i < order->checker->program->classes.count; i++) {
        const Class *each = order->checker->program->classes.items[i];
        if (each->file && class_is_subtype(each, known_as) &&
            classes_overlap(order->arena, &finder->overlaps, each, class))
            FOR_EACH (method, each->methods)
                if (overrides_for_jdk(method, known_as))
                    VEC_PUSH(order->arena, &order->nodes.items[id].callees, method->id);
    }
    return id;
}

static void add_uses_by_jdk(Finder *finder, const Fact *fact) {
    const Program *program = finder->order->checker->program;
    const Method *stub = fact->link->resolved;
    for (unsigned i = 0; i < fact->operand_count; i++) {
        const char *type = method_operand_type(stub, i);
        const Class *known_as = type ? program_find_type(program, type) : stub->owner;
        const Class *class = class_of(finder, fact->operands[i]);
        const bool is_own_code =
            !type && (stub->access & ACC_ABSTRACT || method_is_constructor(stub)) && !(class && class->file);
        const bool from_jdk =
            value_at(&finder->facts->values, fact->operands[i].value)->flags & VALUE_FROM_JDK;
        if ((fact->summary->reads | fact->summary->writes) & operand_itself(i) && known_as &&
            known_as->is_container && !is_own_code && !from_jdk)
            add_passage(finder, (Passage){fact, overriders_in(finder, class ? class : known_as, known_as),
                                          &fact->operands[i], 1, 0, fact->summary, .called = 0});
    }
}

static const Dispatch *function_of(const Program *program, const Method *method, unsigned operand) {
    const Class *type = program_find_type(program, method_operand_type(method, operand));
    if (!type || !(type->access & ACC_INTERFACE) || type->is_container)
        return NULL;
    if (type->methods.count == 1 && !type->interfaces.count)
        return map_get(&type->dispatches, type->methods.items[0].name, type->methods.items[0].descriptor);
    return type->function_name ? map_get(&type->dispatches, type->function_name, type->function_descriptor)
                               : NULL;
}

static void add_call(Finder *finder, const Fact *fact) {
    const Program *program = finder->order->checker->program;
    const Method *resolved = fact->link->resolved;
    const Method *target = sole_target(fact);
    if (lambda_called_by(&finder->facts->values, fact->link, fact->operands, fact->operand_count) ||
        (!fact->target && is_deferred(finder, fact->operands[0]) && resolved->access & ACC_ABSTRACT))
        return;
    if (!fact->target || !fact->target->believed || declarer_of(fact->target))
        add_passage(finder, (Passage){fact,
                                      fact->target ? fact->target->id
                                                   : narrowed(finder, fact->link->dispatch,
                                                              class_of(finder, fact->operands[0])),
                                      fact->operands, fact->operand_count, 0, NULL, .called = 0});
    FOR_EACH (callback, resolved->callbacks)
        add_callback(finder, fact, callback);
    if (resolved->believed)
        add_uses_by_jdk(finder, fact);
    for (unsigned i = 0; target && i < fact->operand_count; i++)
        if (finder->order->nodes.items[target->id].deferred & operand_itself(i))
            add_function_call(finder, fact, i, function_of(program, target, i));
}

static void add_run(Finder *finder, const Fact *fact) {
    const Value *closure = value_at(&finder->facts->values, fact->operands[0].value);
    const Fact *made = fact_that_made(finder->facts, closure);
    if (closure->kind != KIND_LAMBDA) {
        FOR_EACH (method, closure->class->methods)
            if (method->parents.count)
                add_passage(finder, (Passage){fact, method->id, fact->operands, 1, 0, NULL, .called = 0});
    } else if (made) {
        const uint16_t known = closure->flags & VALUE_CARRIED ? 0 : made->operand_count;
        add_passage(finder, (Passage){fact, node_of_lambda(finder->order->checker->program, closure->lambda),
                                      made->operands, known, (uint16_t)lambda_first_capture(closure->lambda),
                                      NULL, .called = 0});
    }
}

static unsigned count_shelters(const Summary *summary, OperandSet called) {
    unsigned count = 0;
    FOR_EACH (shelter, summary->shelters)
        count += (shelter->called & called) != 0;
    return count;
}

/* Its summary must list every lock that may be held when the function runs. */
static bool shelters_tell_all(const MethodFacts *facts, unsigned operand) {
    FOR_EACH (fact, facts->facts)
        for (unsigned i = 0; i < fact->operand_count; i++) {
            if (fact->operands[i].value != VALUE_FIRST_PARAMETER + operand)
                continue;
            const unsigned within =
                fact->kind == FACT_CALL ? count_shelters(fact->summary, operand_itself(i)) : 0;
            if (fact->locks->count + within > count_shelters(facts->own, operand_itself(operand)))
                return false;
        }
    return true;
}

static OperandSet find_deferred(const Checker *checker, const MethodFacts *facts,
                                const bool *shares_dispatch) {
    const Method *method = facts->method;
    OperandSet deferred = 0;
    if (!facts->own->invokes || method->parents.count || shares_dispatch[method->id] ||
        method->handle_escapes || method_rules(checker, method)->referenced || declarer_of(method))
        return 0;
    for (unsigned i = 0; i < method->arity && i < FOLLOWED_OPERANDS - 1; i++)
        if (facts->own->invokes & ~summary_retains(facts->own) & operand_itself(i) &&
            function_of(checker->program, method, i) && shelters_tell_all(facts, i))
            deferred |= operand_itself(i);
    return deferred;
}

static void add_nodes(Finder *finder) {
    Order *order = finder->order;
    const Program *program = order->checker->program;
    bool *shares_dispatch = ARENA_ARRAY(order->arena, bool, program->methods.count);
    FOR_EACH (dispatch, program->dispatches)
        for (uint32_t i = 0;
             (*dispatch)->targets.count + (*dispatch)->lambdas.count > 1 && i < (*dispatch)->targets.count;
             i++)
            shares_dispatch[(*dispatch)->targets.items[i]->id] = true;
    VEC_RESERVE(order->arena, &order->nodes, program->methods.count + 2 * program->dispatches.count + 1);
    FOR_EACH (method, program->methods) {
        const MethodFacts *facts =
            (*method)->believed ? NULL : order->checker->analysis->facts[(*method)->id];
        VEC_PUSH(order->arena, &order->nodes,
                 (Node){facts || (*method)->believed ? *method : NULL, declarer_of(*method),
                        .deferred = facts ? find_deferred(order->checker, facts, shares_dispatch) : 0});
    }
    FOR_EACH (dispatch, program->dispatches)
        fill_dispatch(finder, add_node(order), *dispatch, NULL);
}

void find_passages(Order *order) {
    Finder finder = {.order = order, .wrappable = find_wrappable(order)};
    add_nodes(&finder);
    FOR_EACH (method, order->checker->program->methods) {
        finder.facts = (*method)->believed ? NULL : order->checker->analysis->facts[(*method)->id];
        for (uint32_t i = 0; finder.facts && i < finder.facts->facts.count; i++) {
            const Fact *fact = &finder.facts->facts.items[i];
            if (fact->kind == FACT_CALL)
                add_call(&finder, fact);
            else if (fact->kind == FACT_INVOKE)
                add_run(&finder, fact);
        }
        FOR_EACH (callback, (*method)->callbacks)
            VEC_PUSH(order->arena, &order->nodes.items[(*method)->id].lambdas,
                     node_of_dispatch(order->checker->program, callback->dispatch));
    }
}
