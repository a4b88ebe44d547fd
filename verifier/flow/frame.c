#include "verifier/flow/frame.h"

#include <string.h>

Truth frame_truth(const Frame *frame, const Values *values, ValueId value) {
    if (value == VALUE_ZERO || value == VALUE_NULL)
        return TRUTH_FALSE;
    const ValueKind kind = value_at(values, value)->kind;
    if (value == VALUE_NONZERO || kind == KIND_NEW || kind == KIND_LAMBDA)
        return TRUTH_TRUE;
    for (unsigned i = 0; kind != KIND_CONSTANT && i < REMEMBERED_BRANCHES; i++)
        if (frame->known[i].value == value)
            return frame->known[i].truth ? TRUTH_TRUE : TRUTH_FALSE;
    return TRUTH_UNKNOWN;
}

void frame_learn(Frame *frame, Condition known) {
    if (known.value < VALUE_FIRST_PARAMETER)
        return;
    memmove(frame->known + 1, frame->known, sizeof frame->known - sizeof frame->known[0]);
    frame->known[0] = known;
}
