#include "verifier/explain.h"

#include <string.h>

#include "classfile/code.h"
#include "classfile/descriptor.h"
#include "verifier/program/suggest.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/intervals.h"
#include "verifier/rules/rules.h"

/* A listing is for reading, and its size is the product of the two. */
enum { MOST_CELLS = 4 << 20 };

typedef struct {
    Checker *checker;
    const Method *method;
    Frame *frames; /* by pc; `locks` is NULL where control never comes */
    const Values *values;
    uint32_t *numbers; /* by value id, in the order of appearance */
    uint32_t numbered;
} Replay;

static void see(void *context, uint16_t pc, const Frame *frame) {
    Replay *replay = context;
    Frame *kept = &replay->frames[pc];
    Slot *slots = kept->size >= frame->size && kept->slots
                      ? kept->slots
                      : ARENA_ARRAY(replay->checker->arena, Slot, frame->size);
    *kept = *frame;
    kept->slots = memcpy(slots, frame->slots, frame->size * sizeof *slots);
}

static const char *show_root(Replay *replay, ValueId id) {
    Arena *arena = replay->checker->arena;
    const Value *value = value_at(replay->values, id);
    const Path path = path_at(id);
    const Class *class = class_of_path(replay->checker->program, replay->values, &path);
    const char *type = class                                  ? class_short_name(arena, class->name)
                       : value->kind == KIND_NEW              ? "array"
                       : value->type && value->type[0] != 'L' ? type_in_java(arena, value->type)
                       : value->flags & VALUE_IS_REFERENCE    ? "Object"
                                                              : "int";
    if (!replay->numbers[id])
        replay->numbers[id] = ++replay->numbered;
    return arena_printf(arena, "%s#%u", type, replay->numbers[id]);
}

static const char *show_path(Replay *replay, const Path *path) {
    Arena *arena = replay->checker->arena;
    if (path->root != ROOT_VALUE && path->root != ROOT_FORMER)
        return describe_path(arena, replay->method, NULL, path);
    Text text = {.arena = arena};
    text_printf(&text, "%s%s", path->root == ROOT_FORMER ? "an earlier " : "",
                show_root(replay, path->value));
    for (unsigned i = 0; i < path->depth; i++)
        text_printf(&text, ".%s", path->steps[i]->name);
    text_add(&text, lock_view_suffix(path->view));
    return text_string(&text);
}

static const char *show_slot(Replay *replay, Slot slot) {
    if (slot.value < VALUE_FIRST_PARAMETER)
        return slot.value == VALUE_UNSET ? NULL : slot.value == VALUE_NULL ? "null" : "int";
    const Path path = path_of(replay->values, slot.value);
    return arena_printf(replay->checker->arena, "%s%s", show_path(replay, &path),
                        slot.marks & MARK_UNIQUE ? "*" : "");
}

static const char *show_hold(Replay *replay, const Hold *hold) {
    static const char *const MODES[] = {"", "", " (read)", " (read or write)"};
    Text text = {.arena = replay->checker->arena};
    text_printf(&text, "%s%s%s", hold->state == HOLD_RELEASED ? "-" : "", show_path(replay, &hold->lock.path),
                MODES[hold->lock.mode]);
    if (hold->doubtful || hold->when.value == VALUE_PRIMITIVE)
        text_add(&text, "?");
    else if (hold->when.value)
        text_printf(&text, " if %s%s", hold->when.truth ? "" : "!",
                    show_slot(replay, (Slot){hold->when.value, 0}));
    return text_string(&text);
}

static void add_lock(Replay *replay, ListingRow *row, const Hold *hold) {
    Arena *arena = replay->checker->arena;
    VEC_PUSH(arena, &row->locks, show_hold(replay, hold));
    if (hold->state != HOLD_RELEASED)
        VEC_PUSH(arena, &row->levels, lock_class_name(replay->checker, replay->values, &hold->lock.path));
}

static void add_ended(Replay *replay, ListingRow *row, const Times *times) {
    Arena *arena = replay->checker->arena;
    const Guard *after = interval_of_method(replay->checker, replay->method, PHASE_AFTER);
    if (after && !times->starts_operand && !times_reached(times, STAGE_ENDED, after->lock.path))
        VEC_PUSH(arena, &row->ended, show_path(replay, &after->lock.path));
    FOR_EACH (note, times->notes)
        if ((*note)->stage == STAGE_ENDED && ((*note)->kind == NOTE_REACHED || (*note)->kind == NOTE_ALL))
            VEC_PUSH(arena, &row->ended,
                     arena_printf(arena, "%s%s", (*note)->kind == NOTE_ALL ? "all in " : "",
                                  show_path(replay, &(*note)->subject)));
    for (uint32_t i = 0; times->sealed && i < replay->values->table.count; i++) {
        const unsigned bit = replay->values->table.items[i].bit;
        if (bit && times->sealed >> (bit - 1) & 1)
            VEC_PUSH(arena, &row->ended,
                     arena_printf(arena, "init of %s", show_root(replay, VALUE_FIRST_PARAMETER + i)));
    }
}

static void fill_row(Replay *replay, ListingRow *row, const Frame *frame) {
    Arena *arena = replay->checker->arena;
    for (uint32_t i = 0; i < frame->size; i++) {
        Strings *cells = i < replay->method->info->code.max_locals ? &row->locals : &row->stack;
        VEC_PUSH(arena, cells, show_slot(replay, frame->slots[i]));
    }
    FOR_EACH (guard, method_rules(replay->checker, replay->method)->required)
        add_lock(replay, row, &(Hold){.lock = guard->lock, .when = ALWAYS});
    FOR_EACH (hold, *frame->locks)
        add_lock(replay, row, hold);
    if (frame->times)
        add_ended(replay, row, frame->times);
}

static const char *signature_of(Arena *arena, const Method *method) {
    Text text = {.arena = arena};
    text_printf(&text, "%s%s%s %s.%s(", method_is_static(method) ? "static " : "",
                method->access & ACC_SYNCHRONIZED ? "synchronized " : "",
                type_in_java(arena, descriptor_result(method->descriptor)),
                dotted_name(arena, method->owner->name), method->name);
    for (const char *type = method->descriptor + 1; *type != ')'; type = type_end(type))
        text_printf(&text, "%s%s", type == method->descriptor + 1 ? "" : ", ", type_in_java(arena, type));
    text_add(&text, ")");
    return text_string(&text);
}

static Strings notes_on(Checker *checker, const MethodFacts *facts) {
    static const char *const VERBS[] = {[EFFECT_RELEASE] = "releases",
                                        [EFFECT_GAP] = "briefly releases",
                                        [EFFECT_ACQUIRE] = "acquires",
                                        [EFFECT_TEST] = "has checked that it holds",
                                        [EFFECT_WAIT] = "waits on"};
    static const char *const WHENS[] = {"", " if it returns true", " if it returns false", " on some paths"};
    Arena *arena = checker->arena;
    const MethodRules *rules = method_rules(checker, facts->method);
    Strings notes = {0};
    FOR_EACH (guard, rules->required)
        VEC_PUSH(arena, &notes, arena_printf(arena, "requires %s", guard->text));
    const MethodDecl *decl = facts->method->decl;
    if (decl && decl->during)
        VEC_PUSH(arena, &notes, arena_printf(arena, "is called during %s", decl->during));
    if (decl && decl->after)
        VEC_PUSH(arena, &notes, arena_printf(arena, "is called after %s", decl->after));
    if (rules->inherits)
        VEC_PUSH(arena, &notes, "all its callers are in sight, so it also has the locks that they all hold");
    FOR_EACH (effect, facts->own->effects)
        VEC_PUSH(arena, &notes,
                 arena_printf(arena, "%s %s%s%s", VERBS[effect->kind],
                              describe_lock(checker, facts, &effect->lock), WHENS[effect->when],
                              effect->on_throw ? " when it throws" : ""));
    return notes;
}

/* The method is known to be well formed. */
static Listing explain(Checker *checker, const Method *method) {
    Arena *arena = checker->arena;
    Replay replay = {checker, method, .frames = ARENA_ARRAY(arena, Frame, method->info->code.length)};
    Malformed why;
    Code code;
    MethodFacts *facts = &(MethodFacts){.method = method};
    analyse_method(arena, arena, &checker->analysis->summaries, facts, &(Observer){see, &replay}, &why);
    if (checker->intervals)
        observe_times(&checker->intervals->chronicle, method, &(Observer){see, &replay});
    code_decode(arena, method->owner->file, method->info, &code, &why);
    replay.values = &facts->values;
    replay.numbers = ARENA_ARRAY(arena, uint32_t, VALUE_FIRST_PARAMETER + facts->values.table.count);
    Listing listing = {
        place_of_method(arena, method), signature_of(arena, method), notes_on(checker, facts), {0}};
    for (uint32_t i = 0; i < code.instructions.count; i++) {
        const uint16_t pc = code.instructions.items[i].pc;
        ListingRow row = {pc, method_line_at(method->owner->file, method->info, pc),
                          instruction_text(arena, method->owner->file, &code, i),
                          .reachable = replay.frames[pc].locks};
        if (row.reachable)
            fill_row(&replay, &row, &replay.frames[pc]);
        VEC_PUSH(arena, &listing.rows, row);
    }
    return listing;
}

/* `Outer.Inner` is accepted for `Outer$Inner`. */
static bool is_named(const Class *class, const char *name, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (class->name[i] != name[i] &&
            !(name[i] == '.' && (class->name[i] == '/' || class->name[i] == '$')))
            return false;
    return !class->name[length];
}

static const char *explain_in(Checker *checker, const Class *class, const char *member, Listings *listings) {
    Arena *arena = checker->arena;
    const char *descriptor = member + strcspn(member, "(");
    Suggestion suggestion = {.wanted = arena_printf(arena, "%.*s", (int)(descriptor - member), member)};
    const char *error = NULL;
    FOR_EACH (method, class->methods) {
        suggest(&suggestion, method->name);
        if (strcmp(method->name, suggestion.wanted) != 0 || !starts_with(method->descriptor, descriptor))
            continue;
        if (!checker->analysis->facts[method->id])
            error = arena_printf(arena, "%s has no code that can be listed",
                                 qualified_name(arena, class, member));
        else if ((uint64_t)method->info->code.length *
                     (method->info->code.max_locals + method->info->code.max_stack) >
                 MOST_CELLS)
            error = arena_printf(arena, "%s is too large to list", qualified_name(arena, class, member));
        else
            VEC_PUSH(arena, listings, explain(checker, method));
    }
    if (listings->count || error)
        return listings->count ? NULL : error;
    const char *advice = suggestion.distance ? did_you_mean(arena, suggestion.best) : NULL;
    return arena_printf(arena, "there is no method %s%s%s", qualified_name(arena, class, member),
                        advice ? "; " : "", advice ? advice : "");
}

const char *explain_methods(Checker *checker, const char *name, Listings *listings) {
    Arena *arena = checker->arena;
    size_t length = strcspn(name, "(");
    while (length && name[length] != '.')
        length--;
    const char *class_name = arena_printf(arena, "%.*s", (int)length, name);
    const char *nearest = NULL;
    if (!checker->declares_anything)
        index_callers(checker);
    FOR_EACH (class, checker->program->classes) {
        if ((*class)->role != ROLE_INPUT)
            continue;
        if (length && is_named(*class, name, length))
            return explain_in(checker, *class, name + length + 1, listings);
        if (!nearest && strcmp(class_short_name(arena, (*class)->name), class_name) == 0)
            nearest = qualified_name(arena, *class, name + length + 1);
    }
    return arena_printf(arena, "the input has no class for the method %s; %s", name,
                        nearest ? did_you_mean(arena, nearest) : "name it in full, as in a.b.Class.method");
}
