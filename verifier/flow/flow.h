/* The state of the flow engine on one method, and its parts. Private to this folder. */
#ifndef VERIFIER_FLOW_FLOW_H
#define VERIFIER_FLOW_FLOW_H

#include "classfile/code.h"
#include "verifier/flow/facts.h"
#include "verifier/flow/frame.h"
#include "verifier/flow/promises.h"
#include "verifier/flow/summaries.h"

typedef struct Block Block;
typedef VEC(Block *) Blocks;

struct Block {
    uint32_t first, end; /* instructions */
    Blocks handlers;
    Frame frame; /* at its head; only a loop head keeps its slots once it has run */
    ValueId caught;
    uint32_t order;                /* in reverse postorder */
    uint32_t capacity;             /* of frame.slots */
    uint16_t loop_tail;            /* order_of the last block that jumps back here; 0 if none does */
    uint8_t visit;                 /* while the blocks are ordered */
    bool catches_all, has_finally; /* `has_finally`: the last handler names no type */
    bool loop_head, reached, has_joins;
};

/* From 1, since parameters come before every block. */
static inline uint16_t order_of(const Block *block) {
    return (uint16_t)(block->order < UINT16_MAX ? block->order + 1 : UINT16_MAX);
}

enum {
    FIRST_CLOSURE_BIT = 2 * FOLLOWED_OPERANDS,
    FIRST_OBJECT_BIT = 44,
    INDIRECT_BIT = 63,
};

/* On a value's Reach: it need not be one of these objects, but may lead to them. */
#define INDIRECT ((Reach)1 << INDIRECT_BIT)
#define OPERANDS_THEMSELVES (((Reach)1 << FOLLOWED_OPERANDS) - 1)
#define CLOSURES (((Reach)1 << FIRST_OBJECT_BIT) - ((Reach)1 << FIRST_CLOSURE_BIT))

/* What the engine knows of a value beyond what the rules need. */
typedef struct {
    Reach reach;         /* which followed objects it may be */
    ValueId borrowed;    /* the field load that it is, or is a view of; VALUE_UNSET if none or several */
    uint32_t holds_then; /* the size of LS at that load */
    uint32_t pairs, pairs_stamp; /* for the join in progress */
    const Block *joined_at;      /* of a join */
    ValueIds *inputs;
} Track;

/* The locks held at every call of one followed operand so far. */
typedef struct {
    bool called;
    VEC(Lock) locks;
} Sheltering;

typedef struct {
    ValueId left, right, joined;
    uint32_t next; /* the next pair with the same `left`, plus 1 */
} Pair;

/* A slot in which two frames differ. */
typedef struct {
    uint32_t slot;
    Slot joined;
    bool is_postponed;
} Difference;

typedef struct {
    Slot *slots;
    uint32_t capacity;
} Room;

typedef struct Timing Timing;

typedef struct {
    Arena *arena;
    const Method *method;
    Code code;
    Scope scope;
    const Observer *observer;
    Slot *shown;    /* to it, where the locals were packed */
    Timing *timing; /* NULL unless a timeline is being made */

    Block **block_at; /* by the index of its first instruction */
    Blocks order;
    Block exit, abrupt_exit; /* stand-ins where the returns, and the uncaught exceptions, meet */
    bool loops_back;         /* control has gone backwards, so one pass may not do */
    bool changed;

    Block *block;
    uint32_t index;  /* of the current instruction */
    uint32_t making; /* the current instruction's first fact, plus 1; 0 if it has none */
    Frame frame;
    uint32_t locals, capacity;
    const uint16_t *local_numbers; /* in the class file, by slot; NULL unless the locals were packed */
    VEC(Room) vacant;              /* for frames */
    uint32_t handlers_told;        /* how many of the block's handlers have seen the frame as it is */
    const LockSet *handlers_locks, *last_abandoned;

    Values values;
    VEC(Track) tracks; /* by value id */
    ValueId *made_at;  /* by instruction */
    Map joins;         /* (block, slot) -> the id of what differs there */
    Map derived;       /* values that have one id wherever they turn up */
    VEC(Fact) facts;
    VEC(Pair) pairs; /* this and the next two serve the join in progress */
    VEC(Difference) differences;
    uint32_t join_stamp;

    Reach holds[INDIRECT_BIT];        /* what has been stored in each followed object */
    Reach holders;                    /* those in which anything has */
    Reach linear;                     /* objects that are declared unique, or may be */
    Reach given_bits, shared_bits;    /* those that stand for an allocation; for several */
    Reach opaque;                     /* allocations whose methods are not all described by stubs */
    Reach got_out, carried, presumed; /* closures */
    ValueIds closures;
    uint32_t objects; /* how many other allocations have been given a bit */
    Sheltering sheltering[FIRST_CLOSURE_BIT];
    Summary summary; /* so far */
    Effects strays;
    uint32_t trusted_asserts;

    uint64_t work;
    Malformed refusal; /* its cause is set once the method cannot be analysed */
} Flow;

/* The unit of work is the joining of one slot. Memory counts for more than time. */
enum { SLOTS_COPIED_PER_WORK = 8, WORK_PER_KEPT_SLOT = 16, WORK_PER_JOIN_VALUE = 512 };

/* How an instruction can fail. */
typedef enum {
    RISK_NONE,  /* only if the JVM itself does; a catch clause may be written for that, a finally is not */
    RISK_ERROR, /* in linking or allocating: handlers see it, but it is not counted as a way out */
    RISK_EXCEPTION,
} Risk;

/* fixpoint.c */
bool flow_run(Flow *flow);
void flow_refuse(Flow *flow, const char *cause);
bool flow_spend(Flow *flow, uint64_t work);
void flow_jump(Flow *flow, uint32_t target);
void flow_may_throw(Flow *flow, Risk risk);
void flow_return(Flow *flow, Slot result);
Fact *flow_fact(Flow *flow, FactKind kind, const Slot *operands, unsigned count);

/* subroutines.c, blocks.c, locals.c */
bool inline_subroutines(Flow *flow);
bool find_blocks(Flow *flow);
void pack_locals(Flow *flow);
void show_frame(Flow *flow);

/* naming.c: which id an object gets */
ValueId value_add(Flow *flow, Value value);
ValueId value_made_here(Flow *flow, Value value);
ValueId value_derived(Flow *flow, const void *key, ValueId base, Value value);
ValueId value_of_path(Flow *flow, const Path *path);
void value_name(Flow *flow, ValueId id, uint32_t local, uint32_t instruction);
void value_bind(Flow *flow, ValueId object, const Field *field, Path path);
const char *type_after_cast(const Flow *flow, const char *type, const Class **class);
Value value_of_type(ValueKind kind, const char *type);

static inline Value *flow_value(Flow *flow, ValueId id) {
    return &flow->values.table.items[id - VALUE_FIRST_PARAMETER];
}

static inline Track *track_of(Flow *flow, ValueId id) {
    return &flow->tracks.items[id];
}

static inline const Instruction *current_instruction(const Flow *flow) {
    return &flow->code.instructions.items[flow->index];
}

static inline Link current_link(const Flow *flow) {
    return flow->method->owner->links[current_instruction(flow)->operand];
}

/* join.c, join_locks.c */
void join_frame(Flow *flow, Block *block, const Frame *incoming);
void vacate_frame(Flow *flow, Block *block);
bool is_join_of(Flow *flow, const Block *block, ValueId value);
const LockSet *join_locks(Flow *flow, const Block *block, const Frame *incoming);

/* transfer.c */
bool transfer(Flow *flow); /* false if control does not reach the next instruction */
Slot *stack_pop(Flow *flow, unsigned pops, unsigned pushes); /* NULL, having refused, if they do not fit */
void stack_push(Flow *flow, Slot slot, unsigned width);

/* fields.c */
bool transfer_field(Flow *flow, Action action);
Slot load_field(Flow *flow, Slot object, const Field *field);
void note_taking(Flow *flow, uint32_t fields);
void forget_helper_fields(Flow *flow);
bool same_borrowing(Flow *flow, ValueId one, ValueId other);
Risk risk_of_null(Flow *flow, ValueId value);

/* calls.c, results.c */
bool transfer_call(Flow *flow, Action action);

typedef struct {
    const Summary *summary;
    const Slot *operands;
    unsigned count;
} Call;

Slot call_result(Flow *flow, const Call *call, const char *type);
void bind_fields(Flow *flow, const Call *call, ValueId object);

/* escape.c */
Slot allocate(Flow *flow, Value value, bool closure);
void reach_add(Flow *flow, ValueId value, Reach reach);
void holds_add(Flow *flow, Reach holders, Reach held);
Reach follow_contents(const Flow *flow, Reach reach);
Reach reach_of_operands(Flow *flow, const Call *call, OperandSet set);
void lose(Flow *flow, Reach reach);
void leak(Flow *flow, Reach reach);
void give_up(Flow *flow, Reach reach);
void store_in(Flow *flow, Slot holder, Reach stored);
void touch(Flow *flow, ValueId object, bool writes);
void apply_escapes(Flow *flow, const Call *call);

/* Mostly nothing has been stored in these objects, and then there is nothing to follow. */
static inline Reach contents_of(const Flow *flow, Reach reach) {
    const Reach contents = (reach & INDIRECT ? reach : 0) | (reach & OPERANDS_THEMSELVES)
                                                                << FOLLOWED_OPERANDS;
    if ((reach | contents) & flow->holders)
        return follow_contents(flow, reach);
    return contents ? contents | INDIRECT : 0;
}

static inline Reach with_contents(const Flow *flow, Reach reach) {
    return reach | contents_of(flow, reach);
}

/* closures.c */
void apply_invocations(Flow *flow, const Call *call, ValueId called_directly);
bool call_of_lambda(Flow *flow, ValueId lambda, const Slot *arguments, unsigned count, Call *call);

/* locking.c */
void hold_add(Flow *flow, Hold hold);
void lock_acquire(Flow *flow, Lock lock, Condition when);
bool lock_release(Flow *flow, Lock lock, Condition when); /* false if it was not known to be held */
void locks_learn_same(Flow *flow, ValueId one, ValueId other);
void locks_decide(Flow *flow, Condition known);
void apply_lock_effects(Flow *flow, const Call *call, ValueId result, bool on_throw);
void apply_lock_harm(Flow *flow, const Call *call, bool within_call);
LockSet *lockset_copy(Arena *arena, const LockSet *set, uint32_t room);

/* summarise.c */
void summarise(Flow *flow);
void summarise_effect(Flow *flow, Effect effect);

#endif
