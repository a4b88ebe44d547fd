/* A parsed class file (JVMS chapter 4). The parser checks the structure, the constant pool's cross references
 * and every descriptor, so readers of these structs need no checks of their own. Code is decoded later, by
 * code.h. Names are modified UTF-8, and class names are in internal form (`a/b/Outer$Inner`). */
#ifndef CLASSFILE_CLASSFILE_H
#define CLASSFILE_CLASSFILE_H

#include <stdbool.h>

#include "base/names.h"

enum { OLDEST_MAJOR = 45, NEWEST_KNOWN_MAJOR = 69 };
enum { LARGEST_CLASS_FILE = 64 * 1024 * 1024 };

#define CLASS_FILE_MAGIC 0xCAFEBABEU

enum {
    ACC_PUBLIC = 0x0001,
    ACC_PRIVATE = 0x0002,
    ACC_PROTECTED = 0x0004,
    ACC_STATIC = 0x0008,
    ACC_FINAL = 0x0010,
    ACC_SYNCHRONIZED = 0x0020,
    ACC_VOLATILE = 0x0040,
    ACC_BRIDGE = 0x0040,
    ACC_NATIVE = 0x0100,
    ACC_INTERFACE = 0x0200,
    ACC_ABSTRACT = 0x0400,
    ACC_SYNTHETIC = 0x1000, /* also set for the old Synthetic attribute */
    ACC_ENUM = 0x4000,
    ACC_MODULE = 0x8000,
};

typedef enum {
    CONSTANT_UNUSABLE = 0,
    CONSTANT_UTF8 = 1,
    CONSTANT_INTEGER = 3,
    CONSTANT_FLOAT = 4,
    CONSTANT_LONG = 5,
    CONSTANT_DOUBLE = 6,
    CONSTANT_CLASS = 7,
    CONSTANT_STRING = 8,
    CONSTANT_FIELD = 9,
    CONSTANT_METHOD = 10,
    CONSTANT_INTERFACE_METHOD = 11,
    CONSTANT_NAME_AND_TYPE = 12,
    CONSTANT_METHOD_HANDLE = 15,
    CONSTANT_METHOD_TYPE = 16,
    CONSTANT_DYNAMIC = 17,
    CONSTANT_INVOKE_DYNAMIC = 18,
    CONSTANT_MODULE = 19,
    CONSTANT_PACKAGE = 20,
} ConstantTag;

typedef enum {
    HANDLE_GET_FIELD = 1,
    HANDLE_GET_STATIC,
    HANDLE_PUT_FIELD,
    HANDLE_PUT_STATIC,
    HANDLE_INVOKE_VIRTUAL,
    HANDLE_INVOKE_STATIC,
    HANDLE_INVOKE_SPECIAL,
    HANDLE_NEW_INVOKE_SPECIAL,
    HANDLE_INVOKE_INTERFACE,
} HandleKind;

/* Pools are most of a parsed class, so an entry is packed into 16 bytes. */
typedef struct {
    unsigned tag : 5;     /* ConstantTag */
    unsigned offset : 27; /* of its tag in the file */
    /* Its two items in file order: a handle's kind and member, a bootstrap index... A Utf8 has its length,
     * and a note of the parser's. */
    uint16_t first, second;
    /* Of a Class, a MethodType, a member or call site, and a Utf8 that names or describes one of these. */
    Name name;
} Constant;

typedef struct {
    Name name;
    uint32_t offset, length; /* of its contents in the file */
} Attribute;

typedef VEC(Attribute) Attributes;

typedef struct {
    uint32_t offset, length; /* of the bytecode in the file; length 0 for a method without code */
    uint16_t max_stack, max_locals;
    uint16_t handler_count;
    uint32_t handlers_offset;
    Attributes attributes;
} CodeAttribute;

typedef struct {
    uint16_t access;
    uint32_t offset; /* of its access flags in the file */
    Name name, descriptor;
    Attributes attributes;
    CodeAttribute code;
} MemberInfo;

/* A vector, with a hash table of its positions. */
typedef struct {
    MemberInfo *items;
    uint32_t count, capacity;
    uint32_t *slots;
    uint32_t slot_mask;
} Members;

/* Makes the table. NULL, or the first member that repeats another's name and descriptor. */
const MemberInfo *members_index(Arena *arena, Members *members);

/* `members->count` if there is none. */
uint32_t members_find(const Members *members, Name name, Name descriptor);

typedef struct {
    Name inner, outer, simple_name; /* `outer` is NULL for a local class, and both for an anonymous one */
    uint16_t access;
} InnerClass;

typedef struct {
    uint16_t handle; /* pool indices, all loadable constants */
    VEC(uint16_t) arguments;
} Bootstrap;

typedef struct {
    const char *location; /* for messages: `Cart.class` or `shop.jar!/shop/Cart.class` */
    const uint8_t *bytes;
    uint32_t size;
    uint16_t major, access;
    uint32_t super_offset;
    VEC(Constant) pool;
    Name name, super_name; /* `super_name` is NULL for java/lang/Object and modules */
    NameList interfaces;
    Members fields, methods;
    Attributes attributes;
    Name source_file, nest_host, enclosing_class; /* each may be NULL; the last is EnclosingMethod's */
    NameList nest_members;
    VEC(InnerClass) inner_classes;
    VEC(Bootstrap) bootstraps;
} ClassFile;

/* Why and where bytes were refused. */
typedef struct {
    uint32_t offset;
    const char *cause;
} Malformed;

/* NULL, with `why` set, if the bytes are no class file. `bytes` and `location` must outlive the result. */
ClassFile *classfile_parse(Arena *arena, Names *names, const char *location, const uint8_t *bytes,
                           size_t size, Malformed *why);

typedef struct {
    Name owner; /* NULL for a dynamic constant or call site; an array's descriptor for `int[].clone` */
    Name name, descriptor;
} MemberRef;

/* `index` is that of a field, method, dynamic constant or dynamic call site. */
MemberRef classfile_member_ref(const ClassFile *file, uint16_t index);

/* The `utf8->first` bytes of any Utf8 constant: valid modified UTF-8, so free of NULs, but not terminated. */
const char *utf8_bytes(const ClassFile *file, const Constant *utf8);
const char *utf8_string(Arena *arena, const ClassFile *file, const Constant *utf8);

/* The operand slots that a loadable constant fills; 0 if it is not loadable. */
unsigned constant_slots(const ClassFile *file, uint16_t index);

/* Overlong forms pass, as they do in the oldest class files. */
bool is_modified_utf8(const uint8_t *text, size_t length);

static inline bool member_is_method(const MemberInfo *member) {
    return *member->descriptor == '(';
}

const Attribute *attribute_named(const Attributes *attributes, const char *name);

/* Debug information. Damaged tables read as absent: 0 or NULL. */
uint32_t method_line_at(const ClassFile *file, const MemberInfo *method, uint32_t pc);
uint32_t method_first_line(const ClassFile *file, const MemberInfo *method);
const char *method_local_name(Arena *arena, const ClassFile *file, const MemberInfo *method, uint16_t slot,
                              uint32_t pc);
/* `position` counts the descriptor's parameters from 0. From MethodParameters or LocalVariableTable. */
const char *method_parameter_name(Arena *arena, const ClassFile *file, const MemberInfo *method,
                                  unsigned position);

#endif
