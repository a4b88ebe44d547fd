/* The paper's indexed types. Within one method, a value's id is its index: two slots with one id hold the
 * same object. An id made by an instruction stands for the object of its latest execution. */
#ifndef VERIFIER_FLOW_VALUES_H
#define VERIFIER_FLOW_VALUES_H

#include "verifier/flow/path.h"

typedef enum {
    KIND_CONSTANT,  /* the ids below VALUE_FIRST_PARAMETER */
    KIND_PARAMETER, /* `class` for the receiver */
    KIND_NEW,       /* `class`, which is NULL for an array */
    KIND_LAMBDA,    /* `lambda`; its fact's operands are the captured values */
    KIND_RESULT,    /* of a call; `class` if the callee tells it, and `base` if it is a stream over that */
    KIND_LOAD,      /* of the changeable `field` of `base` */
    KIND_FIELD,     /* the stable `field` of `base`: one id for all its loads */
    KIND_ELEMENT,   /* of the array or container `base` */
    KIND_VIEW,      /* an iterator, key set or the like of the container `base` */
    KIND_LOCK_VIEW, /* the `view` of the lock `base` */
    KIND_CLASS,     /* the class object of `name` */
    KIND_LITERAL,
    KIND_CAUGHT,
    KIND_JOIN,   /* one of `inputs`, depending on the way here */
    KIND_FORMER, /* what `base` was before initialisation went on */
} ValueKind;

enum {
    VALUE_IS_REFERENCE = 1,
    VALUE_FROM_JDK = 2,  /* its class is one of the JDK's, so the stubs say all that its methods do */
    VALUE_GETS_OUT = 4,  /* a lambda or anonymous object that may be called later, or by another thread */
    VALUE_CARRIED = 8,   /* one that a loop carries into its next round, or a join that carries something */
    VALUE_PRESUMED = 16, /* one that stays in only if an overrider keeps its contract */
    VALUE_LINEAR = 32,   /* it is declared unique, so storing it anywhere gives it up */
    VALUE_TAKEN = 64,    /* it is moved out of its unique field somewhere in the method */
};

typedef VEC(ValueId) ValueIds;

typedef struct {
    uint8_t kind, flags;
    uint8_t view;             /* LockView */
    uint8_t bit;              /* of an allocation or parameter in a Reach, plus 1; 0 if it has none */
    uint16_t local, local_pc; /* the first local that holds it, plus 1, and from where: for messages */
    uint16_t pc, order;       /* where it is made, and that block's place in the order */
    ValueId base;             /* VALUE_UNSET for a static field */
    uint32_t fact;            /* the fact that made it, plus 1 */
    uint32_t bindings;        /* the first of its bindings, plus 1 */
    union {
        const Field *field;
        const Class *class;
        const Lambda *lambda;
        Name name;
        const ValueIds *inputs;
    };
    const char *type; /* a descriptor, not always terminated; NULL if unknown or told by `class` */
} Value;

/* A final field whose content is known by another name, such as the `this$0` of a new inner object. */
typedef struct {
    const Field *field;
    Path path;     /* of unknown root if the field is set in several ways */
    uint32_t next; /* the same object's next binding, plus 1 */
} Binding;

typedef VEC(Binding) Bindings;

struct Values {
    VEC(Value) table; /* from VALUE_FIRST_PARAMETER on */
    Bindings bindings;
};

enum {
    MARK_UNIQUE = 1,   /* made here, or under construction, and nobody else can have it */
    MARK_BORROWED = 2, /* loaded from a field that still holds it, or a view of that */
    MARK_STALE = 4,    /* a lock that was held at that load has been let go since */
    MARK_REMOVED = 32, /* taken out of a container, and not let out since */
    MARKS_OF_PRIVACY = MARK_UNIQUE | MARK_REMOVED,
    /* Only on the operands of a call: */
    MARK_SOLE = 8,        /* the callee reaches it through this operand alone */
    MARK_NOT_LEAKED = 16, /* the callee lets it out nowhere */
};

/* A local, a stack entry or an operand. */
struct Slot {
    ValueId value;
    uint32_t marks;
};

static inline const Value *value_at(const Values *values, ValueId id) {
    static const Value constant = {.kind = KIND_CONSTANT};
    static const Value null = {.kind = KIND_CONSTANT, .flags = VALUE_IS_REFERENCE};
    if (id >= VALUE_FIRST_PARAMETER)
        return &values->table.items[id - VALUE_FIRST_PARAMETER];
    return id == VALUE_NULL ? &null : &constant;
}

static inline bool value_is_reference(const Values *values, ValueId id) {
    return value_at(values, id)->flags & VALUE_IS_REFERENCE;
}

/* The class of the object itself, not a supertype; NULL if that is not known. */
static inline const Class *value_exact_class(const Value *value) {
    return value->kind == KIND_NEW || value->kind == KIND_RESULT ? value->class : NULL;
}

#endif
