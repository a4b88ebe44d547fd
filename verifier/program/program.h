/* The class index: every class, field and method that the input declares or mentions, linked to each other
 * and to their declarations. It is built once, and only read afterwards. */
#ifndef VERIFIER_PROGRAM_PROGRAM_H
#define VERIFIER_PROGRAM_PROGRAM_H

#include "annotations/java_annotations.h"
#include "base/map.h"
#include "base/text.h"
#include "base/workers.h"
#include "classfile/classfile.h"
#include "classfile/opcodes.h"
#include "jdk-stubs/stubs.h"
#include "verifier/program/spec_index.h"

typedef struct Class Class;
typedef struct Method Method;
typedef struct Dispatch Dispatch;
typedef struct MethodLink MethodLink;
typedef VEC(Class *) Classes;
typedef VEC(Method *) Methods;

/* Class.outer comes from the input and may go round in a circle, so walks along it stop here. */
enum { DEEPEST_NESTING = 32 };

typedef enum {
    ROLE_INPUT,     /* checked and reported on */
    ROLE_CLASSPATH, /* read, not reported on */
    ROLE_JDK,       /* known by its stubs and its place in the hierarchy */
    ROLE_UNKNOWN,
} Role;

typedef struct {
    Class *owner;
    Name name, descriptor;
    const MemberInfo *info; /* NULL if its class was not read */
    const FieldDecl *decl;
    Class *type; /* NULL for a primitive or an array */
    Methods writers;
    uint32_t id;
    uint16_t access;
    bool stable; /* written only during initialisation, so two loads from one object agree */
} Field;

/* A constant that a method's code uses, and how. */
typedef struct {
    uint16_t index;
    uint8_t action; /* Action */
} Use;

static inline bool use_is_of_field(Use use) {
    return use.action >= ACTION_GET_STATIC && use.action <= ACTION_PUT_FIELD;
}

/* Not an invokedynamic, whose link is a call site. */
static inline bool use_is_call(Use use) {
    return use.action >= ACTION_INVOKE_VIRTUAL && use.action <= ACTION_INVOKE_STATIC;
}

/* Which reads change a container: its look-ups, or all. */
enum { TEMPER_REORDERS = 1, TEMPER_RESTLESS = 2 };

/* A stub's promise to call an argument, and the methods that this call may reach. */
typedef struct {
    const Clause *clause;
    Dispatch *dispatch;
} Callback;

struct Method {
    Class *owner;
    Name name, descriptor;
    const MemberInfo *info; /* NULL if its class was not read */
    const MethodDecl *decl;
    const MethodDecl *contract; /* the nearest stub or spec with a summary, here or in a supertype */
    Method *bridged;            /* what a bridge forwards to */
    Method *enclosing;          /* of a lambda's body: the first method that makes the lambda */
    Methods parents;            /* all that it overrides, as far as they are known */
    const MethodLink *links;    /* the references that resolve to it */
    VEC(Use) uses;
    VEC(Callback) callbacks;
    uint32_t id;
    uint16_t access;
    uint16_t arity;         /* operands, the receiver included */
    bool believed;          /* callers go by `contract`, not by the code */
    bool initializer;       /* a constructor, <clinit>, or a private method that only these reach */
    bool handle_escapes;    /* a method handle to it may be called from anywhere */
    bool keeps_receiver;    /* a JDK constructor that certainly lets no other code see the new object */
    bool names_known_types; /* all the classes in its descriptor were there before linking */
    uint8_t makes;          /* the tempers of what it constructs */
    uint8_t stirs;          /* a bit for each operand in which it looks something up; see stirring.c */
    bool has_unread_parent;
    bool is_orderly; /* it has passed classfile/screen.h */
    bool malformed;
};

/* The meaning of a method reference in the constant pool. */
struct MethodLink {
    Class *named;
    Method *resolved;
    Dispatch *dispatch; /* NULL until a virtual call needs it, and for a method that cannot be overridden */
    const MethodLink *older; /* in the list of `resolved->links` */
    uint32_t user;           /* the id of the class whose pool has it */
    bool on_array;
};

/* An invokedynamic that makes a lambda or a method reference. */
typedef struct {
    Class *interface;
    Name name, descriptor; /* of the interface's method */
    const MethodLink *body;
    HandleKind kind;
    uint16_t captures;
} Lambda;

/* The operand of the body that takes the first captured value: a constructor's first is its new object. */
static inline unsigned lambda_first_capture(const Lambda *lambda) {
    return lambda->kind == HANDLE_NEW_INVOKE_SPECIAL ? 1U : 0U;
}

/* The one that takes the first argument of the interface's method. */
static inline unsigned lambda_first_argument(const Lambda *lambda) {
    return lambda_first_capture(lambda) + lambda->captures;
}

/* Any invokedynamic. Those that make no lambda act as a static call of `stand_in`. */
typedef struct {
    const Lambda *lambda;
    MethodLink stand_in;
} CallSite;

/* Everything that a virtual call on a receiver of one static type may run. */
struct Dispatch {
    Class *receiver;
    Method *resolved;
    Methods targets;
    VEC(const Lambda *) lambdas;
    uint32_t id;
};

typedef union {
    Class *class;
    Field *field;
    MethodLink *method;
    CallSite *site;
} Link;

/* A class implements an interface's method with one that it inherits from a class that knows nothing of it.
 */
typedef struct {
    const Method *method, *parent;
} Adoption;

struct Class {
    Name name;
    const char *descriptor;
    const ClassFile *file; /* NULL unless it is input or on the class path */
    Role role;
    uint16_t access;
    unsigned traits;
    Class *super;
    uint64_t method_bits[2]; /* see method_bit */
    Class *outer;            /* the class around a member, local or anonymous class */
    Classes interfaces;      /* direct */
    Classes ancestors; /* itself, its superclasses, their interfaces (most specific first), then Object */
    Classes subtypes;  /* direct */
    VEC(Field) fields;
    VEC(Method) methods;
    Map externals; /* (name, descriptor) -> Field or Method that is only mentioned */
    JdkMethods jdk_methods;
    Map resolutions; /* (name, descriptor) -> the Method that a reference to this class has resolved to */
    Map dispatches;  /* (name, descriptor) -> Dispatch */
    Link *links;     /* by pool index; set for what the code uses */
    VEC(const Lambda *) lambdas;
    VEC(Adoption) adoptions;                 /* from superclasses that declare something */
    Name function_name, function_descriptor; /* a JDK interface's only abstract method */
    Annotated annotated;
    const ClassDecl *decl;
    VEC(const ClassDecl *) specs; /* the user's, the last given first, and then the built-in stubs */
    uint32_t user_specs;          /* how many of them are the user's */
    uint32_t id;
    uint32_t visit; /* scratch for walks while the program is built */
    bool in_jdk;    /* the JDK has a class of this name, read or not */
    bool anonymous;
    bool is_condition;     /* its stubs wait on the lock that it belongs to */
    bool is_container;     /* a class of the JDK whose stubs say that it has elements */
    bool takes_read_mode;  /* a lock that is only ever a read lock */
    bool is_pipeline;      /* a stream: its stubs hold only while it is sequential */
    bool needed;           /* input inherits from it or uses a member of it */
    bool unseen_nestmates; /* code that was not read may use its private members */
    bool malformed;
};

typedef struct {
    const Class *class;
    const Method *method; /* NULL if the fault is the whole class's */
    Malformed why;
} Defect;

/* A declaration that could not be attached to anything. */
typedef struct {
    Name class_name;
    const char *member; /* NULL for the class itself */
    Origin origin;
    const char *message, *advice;
} Misfit;

/* A declaration in `from` speaks of a class that the program lacks. */
typedef struct {
    const Class *from;
    NameList words; /* the class's name is the first few */
} Lack;

typedef VEC(Lack) Lacks;

typedef struct {
    Arena *arena;
    Names *names;
    Workers *workers;
    Map by_name;
    Classes classes; /* input first, in its order */
    Methods methods; /* by id, as are the next two */
    VEC(Field *) fields;
    VEC(Dispatch *) dispatches;
    Class *object;
    Name constructor_name, class_initializer_name;
    const SpecIndex *specs;
    Map stamped_methods;   /* the method names that the specs inside class files mention */
    Methods temper_makers; /* those in use */
    uint32_t last_visit;
    bool declares_owners;   /* some class or member speaks of owners or levels */
    uint32_t unique_fields; /* a bit for each, by id modulo 32 */
    VEC(Defect) defects;
    VEC(Misfit) misfits;
    VEC(const char *) warnings;
    uint32_t shadowed; /* input classes left unchecked because an earlier, different one has their name */
    bool skims;
    Lacks *lacks; /* NULL unless the program grows */
} Program;

typedef struct {
    const ClassFile *const *input, *const *classpath;
    uint32_t input_count, classpath_count;
    const SpecIndex *specs;
    /* The program is a part of one that is still being loaded. Whoever builds it has one thread, and checks
     * again when a missing class turns up. */
    bool grows;
    bool skims; /* only what can be at stake will be followed, so the other methods need a look for ill-formed
                   code */
} Sources;

Program *program_build(Workers *workers, Names *names, const Sources *sources);

/* NULL if nothing mentions it. `name` is in internal form, and need not be interned or terminated. */
Class *program_find(const Program *program, const char *name, size_t length);

/* The class of a reference type that starts at `type` in a descriptor; NULL for arrays and primitives too. */
Class *program_find_type(const Program *program, const char *type);

/* The same, but of an array it gives the class of the innermost elements. */
Class *program_find_element_type(const Program *program, const char *type);

/* Most searches for a method fail, and a class's `method_bits` tell that without a look at its file. */
static inline unsigned method_bit(Name name, Name descriptor) {
    return (unsigned)(((uintptr_t)name * 3 + (uintptr_t)descriptor) * 0x9e3779b97f4a7c15U >> 57);
}

/* What the class file itself declares, or NULL. */
static inline Method *class_method(const Class *class, Name name, Name descriptor) {
    const unsigned bit = method_bit(name, descriptor);
    if (!(class->method_bits[bit / 64] >> bit % 64 & 1))
        return NULL;
    const uint32_t position = members_find(&class->file->methods, name, descriptor);
    return position < class->methods.count ? &class->methods.items[position] : NULL;
}

static inline Field *class_field(const Class *class, Name name, Name descriptor) {
    const uint32_t position = class->fields.count ? members_find(&class->file->fields, name, descriptor) : 0;
    return position < class->fields.count ? &class->fields.items[position] : NULL;
}

bool class_is_subtype(const Class *class, const Class *ancestor);

/* Whether an ancestor is neither read nor in the JDK, so that any member may exist. */
bool class_has_unknown_ancestor(const Class *class);

static inline bool method_is_static(const Method *method) {
    return method->access & ACC_STATIC;
}

static inline bool method_has_code(const Method *method) {
    return method->info && method->info->code.length && !method->malformed;
}

static inline bool method_is_constructor(const Method *method) {
    return method->name[0] == '<' && method->name[1] == 'i';
}

static inline bool method_is_class_initializer(const Method *method) {
    return method->name[0] == '<' && method->name[1] == 'c';
}

/* Such as `access$000`. */
static inline bool method_is_synthetic_accessor(const Method *method) {
    return method->access & ACC_SYNTHETIC && method_is_static(method) && !method->enclosing;
}

/* What a bridge forwards to, which has the declarations; any other method itself. */
static inline const Method *behind_bridge(const Method *method) {
    return method->bridged ? method->bridged : method;
}

static inline bool field_is_static(const Field *field) {
    return field->access & ACC_STATIC;
}

static inline bool field_is_outer_instance(const Field *field) {
    return field->type && field->type == field->owner->outer && !field_is_static(field) &&
           field->access & ACC_SYNTHETIC && field->access & ACC_FINAL && !starts_with(field->name, "val$");
}

/* `a/b/Outer$Inner` as `Outer.Inner`; an anonymous class stays `Outer$1`. */
const char *class_short_name(Arena *arena, Name name);

/* The descriptor of an operand's type; NULL for the receiver, and past the last operand. */
const char *method_operand_type(const Method *method, unsigned operand);

/* The class of that type, and the method's own where there is none. */
const Class *method_operand_class(const Program *program, const Method *method, unsigned operand);

/* The operand that a clause's `this` or `#n` names; the method's arity if it has no such operand. */
unsigned method_clause_operand(const Method *method, const char *text);

#endif
