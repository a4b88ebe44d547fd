#include "verifier/flow/times.h"

#include "verifier/flow/timing.h"

/* To forget a note is always safe. */
enum { MOST_NOTES = 200 };

bool position_equal(const Position *left, const Position *right) {
    return left->kind == right->kind && left->number == right->number &&
           path_equal(&left->path, &right->path);
}

bool times_has(const Times *times, const Note *note) {
    FOR_EACH (each, times->notes)
        if (*each == note ||
            ((*each)->kind == note->kind && (*each)->stage == note->stage &&
             path_equal(&(*each)->subject, &note->subject) && path_equal(&(*each)->other, &note->other) &&
             position_equal(&(*each)->position, &note->position)))
            return true;
    return false;
}

Path times_name(const Times *times, Path path) {
    FOR_EACH (note, times->notes)
        if ((*note)->kind == NOTE_ALIAS && path_starts_with(&path, &(*note)->subject))
            return path_replace_prefix(&path, &(*note)->subject, &(*note)->other);
    return path;
}

bool times_reached(const Times *times, Stage stage, Path path) {
    return times_has(times, &(Note){NOTE_REACHED, stage, .subject = times_name(times, path)});
}

Times *times_change(Flow *flow) {
    Times *copy = arena_copy(flow->arena, flow->frame.times, sizeof *copy);
    VEC_COPY(flow->arena, &copy->notes, &flow->frame.times->notes);
    flow_spend(flow, sizeof *copy + copy->notes.count * sizeof(Note *));
    flow->frame.times = copy;
    flow->handlers_told = 0;
    return copy;
}

void times_add(Flow *flow, Note note) {
    if (!path_is_definite(&note.subject) || flow->frame.times->notes.count >= MOST_NOTES ||
        times_has(flow->frame.times, &note))
        return;
    Times *times = times_change(flow);
    VEC_PUSH(flow->arena, &times->notes, arena_copy(flow->timing->chronicle->arena, &note, sizeof note));
}

void times_forget(Flow *flow, NoteTest *test, const void *context) {
    const Times *old = flow->frame.times;
    Times *new = NULL;
    flow_spend(flow, old->notes.count);
    for (uint32_t i = 0; i < old->notes.count; i++) {
        const bool goes = test(flow, old->notes.items[i], context);
        if (goes && !new) {
            new = times_change(flow);
            new->notes.count = i;
        } else if (!goes && new) {
            new->notes.items[new->notes.count++] = old->notes.items[i];
        }
    }
}

bool note_mentions(Flow *flow, const Note *note, PathTest *test, const void *context) {
    return test(flow, &note->subject, context) || test(flow, &note->other, context) ||
           test(flow, &note->position.path, context);
}

static bool is_joined_at(Flow *flow, const Path *path, const void *block) {
    return path->root == ROOT_VALUE && is_join_of(flow, block, path->value);
}

/* A future that goes on under a second name may be completed under that one. */
static bool is_renamed_future(Flow *flow, const Note *note) {
    FOR_EACH (pair, flow->pairs)
        if (is_future_of_task(flow, note, pair->left) || is_future_of_task(flow, note, pair->right))
            return true;
    return false;
}

static bool has_ended_or_is_null(Flow *flow, const Times *times, ValueId value) {
    return value == VALUE_NULL || times_reached(times, STAGE_ENDED, path_of(&flow->values, value));
}

static void join_notes(Flow *flow, const Block *block, const Times *other, Times *joined) {
    const Times *own = block->frame.times;
    flow_spend(flow, (uint64_t)(own->notes.count + flow->pairs.count) * (other->notes.count + 1));
    FOR_EACH (note, own->notes)
        if (times_has(other, *note) && !note_mentions(flow, *note, is_joined_at, block) &&
            !is_renamed_future(flow, *note))
            VEC_PUSH(flow->arena, &joined->notes, *note);
    FOR_EACH (pair, flow->pairs) {
        const Note ended = {NOTE_REACHED, STAGE_ENDED, .subject = path_at(pair->joined)};
        if (has_ended_or_is_null(flow, own, pair->left) && has_ended_or_is_null(flow, other, pair->right))
            VEC_PUSH(flow->arena, &joined->notes,
                     arena_copy(flow->timing->chronicle->arena, &ended, sizeof ended));
    }
}

static bool times_equal(const Times *left, const Times *right) {
    bool equal = left->notes.count == right->notes.count && left->idle == right->idle &&
                 left->idle_earlier == right->idle_earlier && left->given == right->given &&
                 left->enlisted == right->enlisted && left->sealed == right->sealed &&
                 left->statics_sealed == right->statics_sealed &&
                 left->starts_operand == right->starts_operand;
    FOR_EACH (note, left->notes)
        equal = equal && times_has(right, *note);
    return equal;
}

bool join_times(Flow *flow, Block *block, const Times *other) {
    const Times *own = block->frame.times;
    Times joined = {.idle = own->idle | other->idle,
                    .idle_earlier = own->idle_earlier | other->idle_earlier,
                    .given = own->given | other->given,
                    .enlisted = own->enlisted | other->enlisted,
                    .sealed = own->sealed | other->sealed,
                    .statics_sealed = own->statics_sealed || other->statics_sealed,
                    .starts_operand = own->starts_operand || other->starts_operand};
    join_notes(flow, block, other, &joined);
    if (times_equal(own, &joined))
        return false;
    block->frame.times = arena_copy(flow->arena, &joined, sizeof joined);
    return true;
}
