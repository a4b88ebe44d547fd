/* Owners, and the types that carry them (the paper's Figure 7, with PRFJ's unique and readonly). */
#ifndef VERIFIER_RULES_OWNERS_TYPES_H
#define VERIFIER_RULES_OWNERS_TYPES_H

#include "verifier/rules/ownership.h"
#include "verifier/rules/rules.h"

typedef struct Activation Activation;
typedef VEC(Activation *) Activations;

/* An object, named within one run of a method. `in` is NULL for a static path, and in a declaration, where
 * the path starts at an operand. */
typedef struct {
    Activation *in;
    Path path;
} Term;

typedef enum {
    OWNER_UNKNOWN, /* nobody declared one. Only what any thread may have comes to be of unknown owner. */
    OWNER_LOST,    /* it has one, but a cast or a join has lost track of it */
    OWNER_THREAD,
    OWNER_READONLY,
    OWNER_WORLD,    /* `self`, or `world:LEVEL` */
    OWNER_OBJECT,   /* the object `term`, which is itself owned */
    OWNER_LOCK,     /* the lock `term`, an object without a declared owner */
    OWNER_OF,       /* whatever `term` has for formal `index` of the class `declarer` */
    OWNER_FORMAL,   /* formal `index` of the method `declarer` */
    OWNER_UNIQUE,   /* in a declaration only */
    OWNER_REGION,   /* the unique object `term`, which also owns itself */
    OWNER_GONE,     /* it is unique, and not ours */
    OWNER_GUARD,    /* the guard of the field that it is in; rules/contents.c checks its uses */
    OWNER_VARIABLE, /* to be inferred; made in `term.in`, in the block `order` */
} OwnerKind;

typedef struct Owner {
    OwnerKind kind;
    bool undeclared;  /* the owner of an array or container parameter that nobody annotated */
    bool is_explicit; /* `term` is locked through its methods */
    uint16_t order;
    unsigned index;
    Term term;
    const void *declarer;
    const Level *level;
    struct Owner *link; /* what a variable stands for; for OWNER_OF, the first owner of the same object */
} Owner;

typedef struct Type Type;

/* The container behind a view. */
typedef struct {
    const Type *type;
    Term term;
} Viewed;

/* The elements of a container that are instances of `bound` have this type. */
typedef struct {
    const Class *bound;
    Type *type;
} Kind;

/* Elements of no kind are immutable. Generics are erased, so kinds are told apart by class, which the JVM
 * checks. */
typedef struct Elements {
    struct Elements *same; /* the list that this one has been unified with */
    bool open;             /* of a new container: more kinds may be added */
    bool of_stream;
    bool is_mixed; /* copied from the views of several containers */
    Viewed copied_from;
    VEC(Kind) kinds;
} Elements;

/* The position of an iterator that the method being typed has made. */
typedef struct {
    bool gets_out;
} Cursor;

struct Type {
    const Class *class; /* Object for an array */
    bool is_array, is_null;
    bool is_threadsafe;  /* whatever its class may suggest */
    bool is_union;       /* it has one of the types in `carries` */
    bool is_blank;       /* of a join none of whose inputs is typed yet */
    Owner **owners;      /* one for each formal of the class; one if it has none */
    Elements *elements;  /* NULL unless it is an array or a container */
    VEC(Type *) carries; /* what a closure has captured, or an inner object's outer one */
    Viewed viewed;       /* if it is a view */
    Cursor *cursor;      /* if it is an iterator made here */
    Term made_as;        /* the value that it was made for, if that is an allocation */
    Site last_given;     /* where an allocation was last handed to anything */
};

/* A class's owner parameters. They may be those of a supertype, `from`. */
typedef struct {
    const Class *from; /* NULL if the class is not declared */
    NameList names;
    Owner *constant; /* its first owner, if that is fixed */
    bool ready;
} Formals;

typedef struct {
    Owner *greater, *lesser;
    Name text;
} Constraint;

typedef VEC(Constraint) Constraints;

/* A method's declared types, whose terms start at its operands. */
typedef struct {
    Type **operands; /* NULL for a primitive */
    Type *result;
    unsigned formal_count; /* the declared ones, and then one for each owner left to its callers */
    Constraints where;
} Signature;

struct Ownership {
    Formals *formals; /* by class id */
    Type **fields;    /* by id, made as needed, as is the next */
    Signature **signatures;
    Classes declared;
    bool members_name_this_thread; /* so a plain Object of this thread may have come from anywhere */
    bool threads_own_tasks;        /* some thread has been given a task that must run only once */
    bool *in_doubt;                /* by class id */
    Map supertypes;                /* (class, direct supertype) -> its owners there */
    Map overlaps;
    Activations *activations; /* by method id */
    bool *changed_contents;   /* by field id */
    uint8_t *element_uses;    /* by field id: what is done to the containers inside its content */
    bool *mutating;           /* by node: it may write something that it did not make */
    Claim sound;              /* every value has the type that it is taken for */
    Owner unknown, thread, readonly, self, unique, gone, guard;
};

/* owner.c */
Owner *owner_new(Arena *arena, Owner owner);
Owner *owner_lost(Arena *arena);
Owner *resolved(Owner *owner);
bool term_equal(const Term *left, const Term *right);
bool owner_equal(Owner *left, Owner *right);
bool owner_is_vague(Owner *owner);

static inline Owner *first_owner(const Type *type) {
    return resolved(type->owners[0]);
}

/* An Optional never changes, but what it holds may. */
static inline bool class_is_immutable(const Class *class) {
    return class->traits & TRAIT_IMMUTABLE && !class->is_container;
}

/* wording.c */
const char *show_term(Checker *checker, const Term *term);
const char *name_of_formal(Checker *checker, const Owner *owner);
const char *show_owned(Checker *checker, Owner *owner);
const char *show_instance(Checker *checker, const Type *type);

/* classes.c */
const Formals *formals_of(Checker *checker, const Class *class);
unsigned owner_count(Checker *checker, const Class *class);

bool type_is_immutable(const Type *type);
bool is_jdk_interface_with_state(const Class *class);
bool has_jdk_state(const Type *type);
Type *type_new(Checker *checker, const Class *class, bool is_array, Owner *owner);
Type *unknown_type(Checker *checker, const Class *class, bool is_array);
Type *view_as(Checker *checker, Type *type, const Class *class);
Type *with_first_owner(Checker *checker, const Type *type, Owner *first);
bool mentions(Checker *checker, const Type *type, Owner *owner);
Elements *elements_of(const Type *type);

/* cursors.c */
bool is_cursor(const Checker *checker, const Class *class);

/* names.c */
Owner *fixed_owner_named(Checker *checker, const Class *class, const char *text);
void check_formals(Checker *checker, Setting setting, const NameList *formals);
Owner *formal_named(Checker *checker, const Class *class, const Method *method, const char *text);

/* declarations.c */
Type *type_of_field(Checker *checker, const Field *field);
const Signature *signature_of(Checker *checker, const Method *method);
Type *type_in_code(Checker *checker, const Method *method, const Class *class, const TypeDecl *decl);
Owner **owners_in_supertype(Checker *checker, const Class *class, const Class *supertype);
Constraints constraints_of(Checker *checker, const Class *class);

/* contents.c */
Owner *owner_of_guard(Checker *checker, const Guard *guard, Term holder);
void infer_content_owner(Checker *checker, const Field *field, Type *type);

/* substitution.c */
typedef struct {
    const Term *terms;
    Type *const *types;
    unsigned count;
    Owner **formals;          /* the method's; NULL leaves them as they are */
    const Class *declaration; /* the class in which the member is declared */
} Actuals;

Owner *substitute_owner(Checker *checker, Owner *owner, const Actuals *actuals);
void insist_on_owners(Checker *checker, const Type *declared, Type *actual, Term except);
Type *substitute(Checker *checker, const Type *type, const Actuals *actuals);
Type *type_of_member(Checker *checker, const Field *field, Term object, Type *object_type);
Type *type_along(Checker *checker, Term term, Type *type, const Path *path);
Type *type_of_term(Checker *checker, Term term);
Term term_of(Checker *checker, Activation *activation, Path path);
Term term_along(Checker *checker, Term root, const Path *path);
Type *rigid_type(Checker *checker, const Class *class, bool is_array, Term term);

/* relations.c */
bool owner_outlives(Checker *checker, const Constraints *given, Owner *greater, Owner *lesser);
bool owner_is_shared(Checker *checker, const Constraints *given, Owner *owner);
bool owner_is_public(Checker *checker, const Constraints *given, Owner *owner);
const char *ill_formed(Checker *checker, const Constraints *given, Type *type);

#endif
