/* What a call does, in terms of its operands. What would help a proof holds on every way through every
 * possible target; what would harm one is listed if it may happen at all. */
#ifndef VERIFIER_FLOW_SUMMARY_H
#define VERIFIER_FLOW_SUMMARY_H

#include "verifier/flow/lockset.h"
#include "verifier/flow/values.h"

/* A set of operands: bit n is operand n itself, and bit FOLLOWED_OPERANDS + n is anything that it reaches.
 * Operands past the last followed one share its bits. */
typedef uint32_t OperandSet;

enum { FOLLOWED_OPERANDS = 12, ALL_OPERANDS = (1U << 2 * FOLLOWED_OPERANDS) - 1 };

static inline OperandSet operand_itself(unsigned operand) {
    return 1U << (operand < FOLLOWED_OPERANDS ? operand : FOLLOWED_OPERANDS - 1);
}

static inline OperandSet operand_contents(unsigned operand) {
    return operand_itself(operand) << FOLLOWED_OPERANDS;
}

static inline OperandSet operand_whole(unsigned operand) {
    return operand_itself(operand) | operand_contents(operand);
}

static inline uint32_t field_bit(const Field *field) {
    return 1U << field->id % 32;
}

/* In the order in which a caller applies them. */
typedef enum {
    EFFECT_RELEASE,
    EFFECT_GAP, /* releases its caller's lock, and takes it back */
    EFFECT_CONVERT,
    EFFECT_ACQUIRE,
    EFFECT_TEST, /* the lock is held */
    EFFECT_WAIT,
    EFFECT_SIGNAL, /* this and the next only in a stub's summary */
    EFFECT_TAKE,
} EffectKind;

typedef enum { WHEN_ALWAYS, WHEN_TRUE, WHEN_FALSE, WHEN_MAYBE } When;

typedef struct {
    Lock lock;
    uint8_t kind, when;
    bool on_throw; /* it describes the exits by an exception */
    bool tries;    /* a stub's acquisition that cannot wait for ever */
} Effect;

typedef VEC(Effect) Effects;

/* Whether it certainly takes or waits for its lock, for however long that needs. */
static inline bool effect_blocks(const Effect *effect) {
    return effect->kind == EFFECT_TAKE || (effect->kind == EFFECT_WAIT && effect->when == WHEN_ALWAYS) ||
           (effect->kind == EFFECT_ACQUIRE && !effect->tries && effect->when != WHEN_MAYBE);
}

typedef struct {
    unsigned holder;
    OperandSet kept;
} Keep;

/* A lock that is held whenever one of `called` is called. */
typedef struct {
    OperandSet called;
    Lock lock;
} Shelter;

typedef struct {
    bool fresh;         /* nobody else has it */
    bool linear;        /* it is declared unique */
    bool removed;       /* an element that its container no longer has */
    bool holds_itself;  /* a fresh object that its own contents refer to */
    bool view;          /* it is a view of the object that `path` and `field` name */
    bool lazy;          /* a fresh stream, which reads that object whenever it is run */
    bool element;       /* it is an element of that object */
    const Class *class; /* of a fresh object, if known */
    Path path;          /* of unknown root if there is none */
    const Field *field; /* a changeable field of `path`, read on the way */
    OperandSet reach;   /* what it may be, or hold */
} Result;

typedef struct {
    OperandSet leaks;   /* anybody may get them */
    OperandSet spawns;  /* some of those that certainly go to another thread */
    OperandSet invokes; /* an abstract method is called on them; what that does is for the caller to know */
    OperandSet dispatches; /* a method is called on them whose effects are already counted */
    OperandSet
        presumed; /* those of `invokes` that an overrider is bound only to call, and could not be shown to */
    OperandSet reads, writes; /* their state is used without their own lock */
    OperandSet stirs;         /* those of `reads` in which it looks something up, which changes an LRU map */
    OperandSet consumes;      /* they are declared with owners, so a unique one is given up */
    uint32_t takes;           /* field_bit of each field whose old content it may take for itself */
    OperandSet ensures;       /* booleans that are true if the call returns */
    bool from_stub;
    bool sequential; /* all this holds only if the receiver is unique */
    bool never_throws;
    bool
        incomplete; /* a dispatch's targets have effects on locks that are not listed here; they are strays */
    Result result;
    Effects effects;
    VEC(Keep) keeps;
    VEC(Shelter) shelters;
    Bindings bindings; /* of the object that a constructor builds, or of a fresh result */
} Summary;

/* What is known of a stable field from the code that initialises it. Paths start at its owner, as operand 0.
 */
typedef struct {
    bool fresh;      /* it holds an object made for it alone */
    Path definition; /* another name for its content: `rw.readLock()` */
    Bindings bindings;
} FieldSummary;

bool summary_equal(const Summary *left, const Summary *right);
bool field_summary_equal(const FieldSummary *left, const FieldSummary *right);
Summary *summary_copy(Arena *arena, const Summary *summary);

/* Makes `summary` cover `other` too. Its lists must be its own. */
void summary_merge(Arena *arena, Summary *summary, const Summary *other);

/* Adds what may harm a proof in `other`'s effects on locks, as things that may happen. */
void summary_add_lock_harm(Arena *arena, Summary *summary, const Summary *other);

/* Adds an effect, in order. False if it is not listed: it has no name, or is uncertain and either one too
 * many or on a static lock, which every caller up to `main` would have to repeat. */
bool summary_add_effect(Arena *arena, Summary *summary, Effect effect);
void summary_add_keep(Arena *arena, Summary *summary, Keep keep);

static inline bool summary_lets_nothing_out(const Summary *summary) {
    return !summary->leaks && !summary->invokes && !summary->keeps.count;
}

/* The operands that it may leak, keep or return. */
OperandSet summary_retains(const Summary *summary);

/* Takes the operands in `called` to be only called, whatever else was found of them. */
void summary_confine(Summary *summary, OperandSet called);

#endif
