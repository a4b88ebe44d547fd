#include "verifier/flow/prefetch.h"

enum { CACHE_LINE = 64, MOST_BYTES = 4 * CACHE_LINE, MOST_USES = 128 };

/* GCC removes a loop or a function that does nothing but prefetch. */
static void fetch_line(const void *address) {
    __builtin_prefetch(address);
    __asm__ volatile("");
}

static void fetch(const void *start, size_t size) {
    for (size_t at = 0; at < size && at < MOST_BYTES; at += CACHE_LINE)
        fetch_line((const char *)start + at);
}

void prefetch_method(const Method *method, unsigned step) {
    if (method && step == 0) {
        fetch(method, sizeof *method + CACHE_LINE / 2);
    } else if (method && method->info && step == 1) {
        fetch_line(&method->info->code);
        fetch_line(&method->owner->file);
        fetch_line(&method->owner->links);
        fetch_line(method->uses.items);
        fetch_line(method->descriptor);
        fetch_line(method->name);
    } else if (method && method->info) {
        fetch(method->owner->file->bytes + method->info->code.offset, method->info->code.length);
    }
}

static NodeId node_of_call(const Program *program, const MethodLink *link) {
    return link->dispatch ? node_of_dispatch(program, link->dispatch) : link->resolved->id;
}

static void prefetch_callees(const Summaries *summaries, const MethodLink *const *calls, unsigned count) {
    for (unsigned i = 0; i < count; i++) {
        fetch_line(&calls[i]->resolved->descriptor);
        fetch_line(&calls[i]->resolved->id);
        if (calls[i]->dispatch)
            fetch_line(&calls[i]->dispatch->id);
    }
    for (unsigned i = 0; i < count; i++) {
        fetch_line(calls[i]->resolved->descriptor);
        fetch_line(calls[i]->resolved->name);
        fetch_line(&summaries->by_node[node_of_call(summaries->program, calls[i])]);
    }
    for (unsigned i = 0; i < count; i++) {
        const void *summary = summaries->by_node[node_of_call(summaries->program, calls[i])];
        fetch(summary, summary ? sizeof(Summary) : 0);
    }
}

void prefetch_uses(const Summaries *summaries, const Method *method) {
    const MethodLink *calls[MOST_USES];
    unsigned count = 0;
    for (uint32_t i = 0; i < method->uses.count && i < MOST_USES; i++) {
        const Use use = method->uses.items[i];
        const Link link = method->owner->links[use.index];
        fetch_line(&method->owner->file->pool.items[use.index]);
        fetch_line(link.method);
        if (use_is_call(use))
            calls[count++] = link.method;
    }
    prefetch_callees(summaries, calls, count);
}
