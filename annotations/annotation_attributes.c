/* Every annotation must be walked to find the next, but only ours cost any memory. */
#include "annotations/annotation_attributes.h"

#include <string.h>

#include "base/text.h"

enum { DEEPEST_VALUE = 64, LOCAL_RANGE_SIZE = 6 };
enum { STEP_ARRAY, STEP_NESTED, STEP_WILDCARD, STEP_ARGUMENT };

typedef enum { HOLDS_NONE, HOLDS_DECLARATION_ANNOTATIONS, HOLDS_TYPE_ANNOTATIONS } Contents;

typedef struct {
    Reader in;
    Arena *arena;
    Annotations *found;
    uint16_t target, index;
    const uint8_t *steps;
    uint8_t step_count;
} Finder;

static const char *const NAMES[ANNOTATION_KINDS] = {
    [ANNOTATION_GUARDED_BY] = "GuardedBy", [ANNOTATION_REQUIRES] = "Requires",
    [ANNOTATION_OWNERS] = "Owners",        [ANNOTATION_OWNED] = "Owned",
    [ANNOTATION_LOCK_LEVEL] = "LockLevel", [ANNOTATION_LEVEL] = "Level",
    [ANNOTATION_LOCKS] = "Locks",          [ANNOTATION_LENT] = "Lent",
    [ANNOTATION_NO_WRITE] = "NoWrite",     [ANNOTATION_DURING] = "During",
    [ANNOTATION_AFTER] = "After",          [ANNOTATION_TRUSTED] = "Trusted",
};

const char *annotation_name(AnnotationKind kind) {
    return NAMES[kind];
}

static bool equals(const char *bytes, size_t length, const char *string) {
    return length == strlen(string) && memcmp(bytes, string, length) == 0;
}

static inline bool has_suffix(const char *bytes, size_t length, const char *suffix) {
    return length >= strlen(suffix) && equals(bytes + length - strlen(suffix), strlen(suffix), suffix);
}

static bool is_a_guard(const char *type, size_t length) {
    return has_suffix(type, length, "/GuardedBy;") || has_suffix(type, length, "$GuardedBy;") ||
           equals(type, length, "LGuardedBy;") || has_suffix(type, length, "/lock/qual/Holding;") ||
           has_suffix(type, length, "/lock/quals/Holding;");
}

static AnnotationKind kind_of(const ClassFile *file, const Constant *descriptor) {
    static const char PACKAGE[] = "Lsafejvml/";
    const size_t prefix = sizeof PACKAGE - 1;
    const char *type = utf8_bytes(file, descriptor);
    const size_t length = descriptor->first;
    if (length <= prefix || type[0] != 'L' || type[length - 1] != ';')
        return ANNOTATION_FOREIGN;
    if (is_a_guard(type, length))
        return ANNOTATION_GUARDED_BY;
    if (memcmp(type, PACKAGE, prefix) == 0)
        for (AnnotationKind kind = ANNOTATION_REQUIRES; kind < ANNOTATION_KINDS; kind++)
            if (equals(type + prefix, length - prefix - 1, NAMES[kind]))
                return kind;
    return ANNOTATION_FOREIGN;
}

static Contents contents_of(const Attribute *attribute) {
    Name name = attribute->name;
    if (name[0] != 'R')
        return HOLDS_NONE;
    if (strcmp(name, "RuntimeVisibleAnnotations") == 0 || strcmp(name, "RuntimeInvisibleAnnotations") == 0)
        return HOLDS_DECLARATION_ANNOTATIONS;
    if (strcmp(name, "RuntimeVisibleTypeAnnotations") == 0 ||
        strcmp(name, "RuntimeInvisibleTypeAnnotations") == 0)
        return HOLDS_TYPE_ANNOTATIONS;
    return HOLDS_NONE;
}

static bool holds_annotations(const Attributes *attributes) {
    FOR_EACH (attribute, *attributes)
        if (contents_of(attribute) != HOLDS_NONE)
            return true;
    return false;
}

static bool is_annotated(const ClassFile *file) {
    FOR_EACH (field, file->fields)
        if (holds_annotations(&field->attributes))
            return true;
    FOR_EACH (method, file->methods)
        if (holds_annotations(&method->attributes) || holds_annotations(&method->code.attributes))
            return true;
    return holds_annotations(&file->attributes);
}

bool may_have_annotations(const ClassFile *file) {
    if (is_annotated(file))
        FOR_EACH (constant, file->pool)
            if (constant->tag == CONSTANT_UTF8 && kind_of(file, constant) != ANNOTATION_FOREIGN)
                return true;
    return false;
}

static Strings *element_named(const ClassFile *file, const Constant *name, Annotation *annotation) {
    static const char *const ELEMENTS[ELEMENT_KINDS] = {"value", "where", "name", "below", "above"};
    for (size_t i = 0; annotation->kind != ANNOTATION_FOREIGN && i < ELEMENT_KINDS; i++)
        if (equals(utf8_bytes(file, name), name->first, ELEMENTS[i]))
            return &annotation->elements[i];
    return NULL;
}

static const char *path_of(const Finder *finder) {
    Text path = {.arena = finder->arena};
    for (size_t i = 0; i < finder->step_count; i++) {
        const uint8_t *step = finder->steps + 2 * i;
        if (step[0] == STEP_ARRAY)
            text_add(&path, "[");
        else if (step[0] == STEP_ARGUMENT)
            text_printf(&path, "%u;", step[1]);
    }
    return text_string(&path);
}

/* Where in an annotation a value stands. */
typedef struct {
    Annotation *annotation;
    Strings *strings; /* NULL if nobody wants them */
    unsigned depth;
    bool may_repeat; /* in `value` of an outermost annotation, as a repeated one is */
} Position;

static void read_annotation(Finder *finder, unsigned depth, bool counts);

static void read_value(Finder *finder, Position position) {
    const uint32_t offset = finder->in.at;
    if (position.depth++ == DEEPEST_VALUE)
        reader_refuse(&finder->in, offset, "annotation values are nested more than 64 deep");
    const uint8_t tag = read_u1(&finder->in);
    if (position.strings && tag != 's' && tag != '[')
        position.annotation->has_other_values = true;
    if (tag == 's') {
        const Constant *string = read_constant(&finder->in, TAG(CONSTANT_UTF8));
        if (position.strings)
            VEC_PUSH(finder->arena, &position.strings->each, string);
    } else if (tag == '[') {
        for (unsigned count = read_u2(&finder->in); count; count--)
            read_value(finder, position);
    } else if (tag == '@') {
        read_annotation(finder, position.depth, position.may_repeat);
    } else if (tag && strchr("BCDFIJSZce", tag)) {
        read_bytes(&finder->in, tag == 'e' ? 4 : 2);
    } else {
        reader_refuse(&finder->in, offset, "an annotation's value has an unknown tag");
    }
}

static void read_annotation(Finder *finder, unsigned depth, bool counts) {
    const ClassFile *file = finder->in.file;
    const Constant *type = read_constant(&finder->in, TAG(CONSTANT_UTF8));
    Annotation annotation = {.kind = counts ? kind_of(file, type) : ANNOTATION_FOREIGN,
                             .target = finder->target,
                             .index = finder->index};
    for (unsigned count = read_u2(&finder->in); count; count--) {
        const Constant *name = read_constant(&finder->in, TAG(CONSTANT_UTF8));
        Strings *strings = element_named(file, name, &annotation);
        if (strings)
            strings->present = true;
        const bool may_repeat = !depth && equals(utf8_bytes(file, name), name->first, "value");
        read_value(finder, (Position){&annotation, strings, depth, may_repeat});
    }
    if (annotation.kind == ANNOTATION_FOREIGN)
        return;
    annotation.path = path_of(finder);
    VEC_PUSH(finder->arena, finder->found, annotation);
}

/* Reads target_info (JVMS 4.7.20.1), and gives its first item. */
static uint16_t read_target_info(Reader *in, uint16_t target) {
    switch (target) {
    case TARGET_FIELD:
    case TARGET_RESULT:
    case TARGET_RECEIVER:
        return 0;
    case 0x00: /* type parameters */
    case 0x01:
    case TARGET_PARAMETER:
        return read_u1(in);
    case 0x40: /* local variables */
    case 0x41:
        read_bytes(in, (uint32_t)read_u2(in) * LOCAL_RANGE_SIZE);
        return 0;
    default:
        break;
    }
    if ((target >= TARGET_SUPERTYPE && target <= 0x17) || (target >= 0x42 && target < TARGET_CAST))
        return read_u2(in);
    if (target >= TARGET_CAST && target <= 0x4b)
        return u2_at(read_bytes(in, 3));
    reader_refuse(in, in->at - 1, "a type annotation has an unknown target");
}

static void read_target(Finder *finder) {
    finder->target = read_u1(&finder->in);
    finder->index = read_target_info(&finder->in, finder->target);
    finder->step_count = read_u1(&finder->in);
    const uint32_t offset = finder->in.at;
    finder->steps = read_bytes(&finder->in, 2U * finder->step_count);
    for (uint32_t at = 0; at < 2U * finder->step_count; at += 2)
        if (finder->steps[at] > STEP_ARGUMENT)
            reader_refuse(&finder->in, offset + at, "a type annotation's path has an unknown step");
}

void find_annotations(Arena *arena, const ClassFile *file, const Attributes *attributes, Refusal *refusal,
                      Annotations *found) {
    FOR_EACH (attribute, *attributes) {
        const Contents contents = contents_of(attribute);
        if (contents == HOLDS_NONE)
            continue;
        Finder finder = {
            reader_of_attribute(file, attribute, refusal), arena, found, TARGET_DECLARATION, 0, NULL, 0};
        for (unsigned count = read_u2(&finder.in); count; count--) {
            if (contents == HOLDS_TYPE_ANNOTATIONS)
                read_target(&finder);
            read_annotation(&finder, 0, true);
        }
        reader_finish(&finder.in);
    }
}
