#include "verifier/rules/origins.h"

static void add_origin(Origins *origins, ValueId id, bool carried) {
    for (unsigned i = 0; i < origins->count; i++)
        if (origins->values[i] == id)
            return;
    if (origins->count < MOST_ORIGINS) {
        origins->carried[origins->count] = carried;
        origins->values[origins->count++] = id;
    }
}

void find_origins(const Values *values, ValueId id, Origins *origins) {
    origins->count = 0;
    add_origin(origins, id, false);
    for (unsigned i = 0; i < origins->count; i++) {
        const Value *value = value_at(values, origins->values[i]);
        if (value->kind == KIND_VIEW || (value->kind == KIND_RESULT && value->base))
            add_origin(origins, value->base, origins->carried[i]);
        for (uint32_t n = 0; value->kind == KIND_JOIN && n < value->inputs->count; n++)
            add_origin(origins, value->inputs->items[n], origins->carried[i] || value->flags & VALUE_CARRIED);
    }
}
