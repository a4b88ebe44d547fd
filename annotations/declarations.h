/* What somebody declared about a class, whichever carrier brought it. Expressions, owners and levels stay
 * text here, trimmed and interned: giving them a meaning needs the whole program. Absent text is NULL, and
 * all text is modified UTF-8. Declarations may share their lists' items, so copy a list before changing one.
 * `#n` counts the descriptor's parameters, so in an inner class's constructor #1 is the outer instance.
 * A declaration for several overloads may name a parameter that some of them lack. */
#ifndef ANNOTATIONS_DECLARATIONS_H
#define ANNOTATIONS_DECLARATIONS_H

#include <stdbool.h>

#include "base/names.h"

/* A place in a spec file. `file` is NULL for what came from annotations. For a spec that was stamped into a
 * class file, it is that file, and `line` is 0. */
typedef struct {
    const char *file;
    uint32_t line, column;
} Origin;

/* The owners written at one place in a type. `path` is a JVM type path without its nesting steps: "" for the
 * type itself, "[" for an array's elements, "0;" for the first type argument, "1;0;" and so on. A wildcard's
 * bound stands for the wildcard. A level is the first owner `world:LEVEL`. */
typedef struct {
    Name path;
    NameList owners;
} OwnersAt;

typedef struct {
    VEC(OwnersAt) owners;
    bool lent, no_write;
} TypeDecl;

/* The owners that a spec file gives to the `new`, array creation or cast at `pc`. */
typedef struct {
    uint32_t pc;
    OwnersAt owners;
} OwnersInCode;

typedef struct {
    NameList formals;
    NameList where; /* each `a >= b` */
} OwnerParameters;

typedef struct {
    Name name;
    NameList below, above;
    Origin origin;
} LevelDecl;

typedef struct {
    Name name;
    Origin origin;
    NameList guards; /* all of them must be held; `<self>` has become `itself` */
    TypeDecl type;
    Name during, trusted;
    const char *comment; /* for the reader of a spec file; may have several lines */
} FieldDecl;

/* What a call does, as a stub or a spec file says it. These are believed, not checked. `E` is a lock
 * expression, which may start with `read:`, `any:` (either mode) or `monitor:`. `A` is `this` or `#n`. */
typedef enum {
    CLAUSE_PURE,              /* pure                    has a summary, and nothing is in it */
    CLAUSE_ACQUIRES,          /* acquires E              and returns holding it */
    CLAUSE_ACQUIRES_IF_TRUE,  /* acquires E if true      may wait for it; true is also non-zero or non-null */
    CLAUSE_TRIES,             /* tries E                 the same, but cannot wait for ever */
    CLAUSE_CONVERTS,          /* converts E              tries E, and on success gives up its other mode */
    CLAUSE_RELEASES,          /* releases E */
    CLAUSE_TAKES,             /* takes E                 acquires it and releases it again */
    CLAUSE_TESTS,             /* tests E                 returns true only if this thread holds it */
    CLAUSE_WAITS,             /* waits E                 needs it, and lets go of it for a while */
    CLAUSE_SIGNALS,           /* signals E               needs it */
    CLAUSE_RETURNS,           /* returns E               that very object */
    CLAUSE_RETURNS_FRESH,     /* returns fresh           an object that nobody else has */
    CLAUSE_RETURNS_READ_LOCK, /* returns readlock of E */
    CLAUSE_RETURNS_WRITE_LOCK, /* returns writelock of E */
    CLAUSE_RETURNS_CONDITION,  /* returns condition of E */
    CLAUSE_RETURNS_VIEW,       /* returns view of A       using the result uses A: an iterator, a key set */
    CLAUSE_RETURNS_ELEMENT,    /* returns element of A    something that A keeps */
    CLAUSE_KEEPS,      /* keeps A in B            B is `this`, `#n`, `result`, or a final field `this.f` */
    CLAUSE_COPIES,     /* copies A to B           B comes to keep what A keeps */
    CLAUSE_LEAKS,      /* leaks A                 anybody may get it */
    CLAUSE_SPAWNS,     /* spawns A                another thread gets it, and calls it */
    CLAUSE_CALLS,      /* calls A [under E]       on this thread, and only before returning */
    CLAUSE_CALLS_BACK, /* calls m of A            A's method m: hashCode, equals, compareTo, toString... */
    CLAUSE_CALLS_BACK_ELEMENTS, /* calls m of elements of A */
    CLAUSE_READS,               /* reads A                 its state or elements */
    CLAUSE_WRITES,              /* writes A */
    CLAUSE_SEQUENTIAL,          /* sequential              the rest holds only while nobody else has `this` */
    CLAUSE_NEVER_THROWS,        /* nothrow                 when it is used correctly, it returns */
    CLAUSE_AWAITS,              /* awaits                  returns once other threads have done their part */
    CLAUSE_JOINS,    /* joins   if it returns, the run that `this` stands for is over, or has not begun */
    CLAUSE_SUBMITS,  /* submits runs its task once at most; the result or new object stands for that run */
    CLAUSE_REORDERS, /* reorders  a look-up changes the new object, unless the last argument is false */
    CLAUSE_RESTLESS, /* restless  any read changes the new object */
} ClauseKind;

typedef struct {
    ClauseKind kind;
    Name subject; /* E or A */
    Name object;  /* B, m, or the E after `under` */
    Origin origin;
} Clause;

typedef struct {
    Name name;       /* `<init>` for a constructor */
    Name descriptor; /* exact, as a class file always gives it; or NULL, and the next two select overloads */
    NameList parameter_types; /* as in Java, simple or qualified: `int`, `Object[]`, `java.util.Map$Entry` */
    bool more_parameters;     /* the list ends in `..` */
    Origin origin;
    NameList guards;   /* GuardedBy, Holding: these very locks are held */
    NameList requires; /* Requires: the root owners of these are held; each may start with `read:` */
    bool has_locks;    /* an empty clause differs from none */
    NameList locks;
    OwnerParameters owners;
    TypeDecl receiver, result;
    VEC(TypeDecl) parameters; /* by position in the descriptor; may be shorter than it */
    VEC(OwnersInCode) in_code;
    Name during, after, trusted;
    VEC(Clause) summary;
    const char *comment; /* for the reader of a spec file; may have several lines */
} MethodDecl;

typedef struct {
    Name name; /* internal form */
    TypeDecl type;
} SupertypeDecl;

/* What a stub says of a class's instances. `lock` and `nonreentrant` hold for subtypes too. */
enum {
    TRAIT_LOCK = 1,           /* lock            held through its methods, not through its monitor */
    TRAIT_NONREENTRANT = 2,   /* nonreentrant */
    TRAIT_UNSYNCHRONIZED = 4, /* unsynchronized  its users must lock for it */
    TRAIT_THREADSAFE = 8,     /* threadsafe */
    TRAIT_IMMUTABLE = 16,     /* immutable */
    TRAIT_VIEW = 32,          /* view  one that comes out of a container is a view of it */
    TRAIT_TASK = 64,          /* task  an interface by whose one method threads and executors run code */
};

typedef struct {
    Name name; /* internal form */
    Origin origin;
    unsigned traits;
    OwnerParameters owners; /* `@Level("L")` on a class has become the first formal `world:L` */
    VEC(SupertypeDecl) supertypes;
    VEC(LevelDecl) levels;
    Name trusted;
    VEC(FieldDecl) fields;
    VEC(MethodDecl) methods;
    const char *comment; /* for the reader of a spec file; may have several lines */
} ClassDecl;

typedef VEC(ClassDecl) ClassDecls;

/* `name` and `descriptor` are interned, and the descriptor is valid. */
bool method_decl_matches(const MethodDecl *decl, Name name, Name descriptor);

/* Whether it declares owners, levels or a locks clause. A class's members are not looked at. */
bool type_speaks_of_owners(const TypeDecl *type);
bool method_speaks_of_owners(const MethodDecl *decl);
bool class_speaks_of_owners(const ClassDecl *decl);

bool class_has_members_or_formals(const ClassDecl *decl);

/* Whether it declares more than guards: owners, levels and intervals bind code that never names their class.
 */
bool field_binds_far(const FieldDecl *decl);
bool method_binds_far(const MethodDecl *decl);

/* Both carriers stop at these, which the class-file format sets or no real type comes near. */
enum { MAX_PARAMETERS = 255, MAX_OWNED_PLACES = 255 };

/* The parameter at `position`, counted from 0; the list grows to hold it. */
TypeDecl *method_decl_parameter(Arena *arena, MethodDecl *decl, unsigned position);

/* NULL on success; otherwise why not, as a phrase. */
const char *type_decl_add_owners(Arena *arena, TypeDecl *type, OwnersAt owners);

#endif
