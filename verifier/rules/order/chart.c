#include "verifier/rules/order/chart.h"

#include "verifier/rules/describe.h"
#include "verifier/rules/order/faults.h"
#include "verifier/rules/order/order.h"
#include "verifier/rules/order/pairs.h"

enum { MOST_WITNESSED_EDGES = 2000 };

static Trace witness_for(Order *order, const Edge *edge) {
    Arena *arena = order->arena;
    Finding blank = {0};
    add_trace(order->checker, &blank,
              place_of_site(arena, (Site){edge->site.facts, &(Fact){.pc = edge->held_pc}}),
              arena_printf(arena, "holds %s", show_lock_class(order, edge->from)));
    add_trace(order->checker, &blank, place_of_site(arena, edge->site), "runs a function");
    const Method *callee = method_named_by(edge->site.fact);
    if (!trace_event(order, &blank, &edge->event, edge->passage, 0))
        blank.trace.items[1].note = arena_printf(arena, "takes %s", show_lock_class(order, edge->to));
    else if (callee)
        blank.trace.items[1].note = arena_printf(arena, "calls %s", show_method(arena, callee));
    return blank.trace;
}

OrderEdges chart_checked_order(Checker *checker, const Findings *shown) {
    Order *order = lock_pairs_of(checker)->order;
    const OrderFaults faults = index_order_faults(checker, shown);
    OrderEdges edges = {0};
    FOR_EACH (each, order->edges) {
        const Edge *edge = *each;
        const Method *holder = edge->site.facts->method;
        if (holder->owner->role != ROLE_INPUT)
            continue;
        OrderEdge charted = {edge->from->name, edge->to->name,
                             .finding = order_fault_of(&faults, holder, edge->from->name, edge->to->name)};
        if (charted.finding || edges.count < MOST_WITNESSED_EDGES)
            charted.witness = witness_for(order, edge);
        VEC_PUSH(checker->arena, &edges, charted);
    }
    return edges;
}
