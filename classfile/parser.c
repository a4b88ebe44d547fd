/* The ClassFile structure (JVMS 4.1), read front to back. It refuses only what the JVM refuses too, and like
 * the JVM it ignores an attribute in a class file older than that attribute. */
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "classfile/descriptor.h"
#include "classfile/pool.h"

enum {
    ATTRIBUTE_HEADER = 6,
    MEMBER_HEADER = 8,
    HANDLER_SIZE = 8,
    INNER_CLASS_SIZE = 8,
    BOOTSTRAP_HEADER = 4
};

/* Reads a count, and sizes `vec` for that many zeroed items, each at least `least_size` bytes in the file. */
#define READ_COUNT(parser, vec, least_size)                                                                  \
    ((vec)->count = (vec)->capacity = read_u2(&(parser)->in),                                                \
     reader_expect(&(parser)->in, (uint64_t)(vec)->count * (least_size)),                                    \
     (vec)->items =                                                                                          \
         (vec)->count ? ARENA_ARRAY((parser)->arena, __typeof__(*(vec)->items), (vec)->count) : NULL)

static Parser parser_of_attribute(const Parser *parser, const Attribute *attribute) {
    Parser inner = *parser;
    inner.in = reader_of_attribute(parser->file, attribute, parser->in.refusal);
    return inner;
}

/* An optional pool index is 0 when absent. */
static bool skip_absent(Parser *parser) {
    if (!read_u2(&parser->in))
        return true;
    parser->in.at -= 2;
    return false;
}

static Name read_class(Parser *parser) {
    return read_constant(&parser->in, TAG(CONSTANT_CLASS))->name;
}

static Name read_non_array_class(Parser *parser) {
    const Name name = read_class(parser);
    if (*name == '[')
        reader_refuse(&parser->in, parser->in.at - 2, "an array type stands where a class is needed");
    return name;
}

static void read_attributes(Parser *parser, Attributes *attributes) {
    READ_COUNT(parser, attributes, ATTRIBUTE_HEADER);
    FOR_EACH (attribute, *attributes) {
        attribute->name = read_name(parser, FORM_ANY);
        attribute->length = read_u4(&parser->in);
        attribute->offset = parser->in.at;
        read_bytes(&parser->in, attribute->length);
    }
}

static const Attribute *sole_attribute(const Parser *parser, const Attributes *attributes, const char *name) {
    const Attribute *found = NULL;
    FOR_EACH (attribute, *attributes) {
        if (strcmp(attribute->name, name) != 0)
            continue;
        if (found)
            reader_refuse(&parser->in, attribute->offset - ATTRIBUTE_HEADER,
                          arena_printf(parser->arena, "there is a second %s attribute", name));
        found = attribute;
    }
    return found;
}

static uint16_t with_synthetic(uint16_t access, const Attributes *attributes) {
    return attribute_named(attributes, "Synthetic") ? access | ACC_SYNTHETIC : access;
}

static void read_member(Parser *parser, MemberInfo *member, NameForm name, NameForm descriptor) {
    member->offset = parser->in.at;
    member->access = read_u2(&parser->in);
    member->name = read_name(parser, name);
    member->descriptor = read_name(parser, descriptor);
    read_attributes(parser, &member->attributes);
    member->access = with_synthetic(member->access, &member->attributes);
}

static void read_field(Parser *parser, MemberInfo *field) {
    read_member(parser, field, FORM_FIELD_NAME, FORM_FIELD_DESCRIPTOR);
    if (field->access & ACC_FINAL && field->access & ACC_VOLATILE)
        reader_refuse(&parser->in, field->offset, "a field is both final and volatile");
}

static void read_code(Parser *parser, CodeAttribute *code) {
    code->max_stack = read_u2(&parser->in);
    code->max_locals = read_u2(&parser->in);
    code->length = read_u4(&parser->in);
    code->offset = parser->in.at;
    if (!code->length || code->length > UINT16_MAX)
        reader_refuse(&parser->in, code->offset - 4, "a method's code is empty or longer than 65535 bytes");
    read_bytes(&parser->in, code->length);
    code->handler_count = read_u2(&parser->in);
    code->handlers_offset = parser->in.at;
    read_bytes(&parser->in, code->handler_count * (uint32_t)HANDLER_SIZE);
    read_attributes(parser, &code->attributes);
    reader_finish(&parser->in);
}

static void read_body(const Parser *parser, MemberInfo *method) {
    const Attribute *attribute = sole_attribute(parser, &method->attributes, "Code");
    const bool needs_code = !(method->access & (ACC_ABSTRACT | ACC_NATIVE));
    if (needs_code && !attribute)
        reader_refuse(&parser->in, method->offset,
                      "a method that is neither abstract nor native has no code");
    if (!attribute)
        return;
    if (!needs_code)
        reader_refuse(&parser->in, method->offset, "an abstract or native method has code");
    Parser inner = parser_of_attribute(parser, attribute);
    read_code(&inner, &method->code);
}

/* The JVM ignores the flags of <clinit>, except that since Java 7 it must say that it is static. */
static void check_initialiser(const Parser *parser, MemberInfo *method) {
    const bool of_class = strcmp(method->name, "<clinit>") == 0;
    if (of_class && parser->file->major < MAJOR_JAVA_7)
        method->access |= ACC_STATIC;
    if (of_class != !!(method->access & ACC_STATIC))
        reader_refuse(&parser->in, method->offset, of_class ? "<clinit> is not static" : "<init> is static");
    if (*descriptor_result(method->descriptor) != 'V')
        reader_refuse(&parser->in, method->offset, "an initialiser returns a value");
    if (of_class)
        method->access &= ACC_STATIC | ACC_SYNTHETIC;
}

static void read_method(Parser *parser, MemberInfo *method) {
    read_member(parser, method, FORM_METHOD_NAME, FORM_METHOD_DESCRIPTOR);
    if (*method->name == '<')
        check_initialiser(parser, method);
    read_body(parser, method);
    const unsigned slots =
        descriptor_layout(method->descriptor).slots + (unsigned)!(method->access & ACC_STATIC);
    if (slots > MOST_PARAMETER_SLOTS)
        reader_refuse(&parser->in, method->offset, "a method's arguments need more than 255 slots");
    if (method->code.length && slots > method->code.max_locals)
        reader_refuse(&parser->in, method->offset, "a method's arguments need more slots than max_locals");
}

static void index_members(const Parser *parser, Members *members, const char *cause) {
    const MemberInfo *twin = members_index(parser->arena, members);
    if (twin)
        reader_refuse(&parser->in, twin->offset, cause);
}

static void read_members(Parser *parser) {
    ClassFile *file = parser->file;
    READ_COUNT(parser, &file->fields, MEMBER_HEADER);
    FOR_EACH (field, file->fields)
        read_field(parser, field);
    index_members(parser, &file->fields, "a field is declared twice");
    READ_COUNT(parser, &file->methods, MEMBER_HEADER);
    FOR_EACH (method, file->methods)
        read_method(parser, method);
    index_members(parser, &file->methods, "a method is declared twice");
}

static void read_source_file(Parser *parser) {
    parser->file->source_file = read_name(parser, FORM_ANY);
}

static void read_inner_classes(Parser *parser) {
    READ_COUNT(parser, &parser->file->inner_classes, INNER_CLASS_SIZE);
    FOR_EACH (entry, parser->file->inner_classes) {
        entry->inner = read_class(parser);
        entry->outer = skip_absent(parser) ? NULL : read_class(parser);
        entry->simple_name = skip_absent(parser) ? NULL : read_name(parser, FORM_ANY);
        entry->access = read_u2(&parser->in);
    }
}

static void read_enclosing_method(Parser *parser) {
    parser->file->enclosing_class = read_class(parser);
    if (!skip_absent(parser))
        read_constant(&parser->in, TAG(CONSTANT_NAME_AND_TYPE));
}

static void read_nest_host(Parser *parser) {
    parser->file->nest_host = read_class(parser);
}

static void read_nest_members(Parser *parser) {
    READ_COUNT(parser, &parser->file->nest_members, 2);
    FOR_EACH (member, parser->file->nest_members)
        *member = read_class(parser);
}

static void read_bootstrap(Parser *parser, Bootstrap *bootstrap) {
    const Constant *handle = read_constant(&parser->in, TAG(CONSTANT_METHOD_HANDLE));
    bootstrap->handle = (uint16_t)(handle - parser->file->pool.items);
    READ_COUNT(parser, &bootstrap->arguments, 2);
    FOR_EACH (argument, bootstrap->arguments) {
        *argument = read_u2(&parser->in);
        if (!constant_slots(parser->file, *argument))
            reader_refuse(&parser->in, parser->in.at - 2, "a bootstrap argument is not a loadable constant");
    }
}

static void read_bootstrap_methods(Parser *parser) {
    READ_COUNT(parser, &parser->file->bootstraps, BOOTSTRAP_HEADER);
    FOR_EACH (bootstrap, parser->file->bootstraps)
        read_bootstrap(parser, bootstrap);
}

static const struct {
    const char *name;
    uint16_t since;
    void (*read)(Parser *parser);
} CLASS_ATTRIBUTES[] = {
    {"SourceFile", OLDEST_MAJOR, read_source_file},
    {"InnerClasses", OLDEST_MAJOR, read_inner_classes},
    {"EnclosingMethod", MAJOR_JAVA_5, read_enclosing_method},
    {"BootstrapMethods", MAJOR_JAVA_7, read_bootstrap_methods},
    {"NestHost", MAJOR_JAVA_11, read_nest_host},
    {"NestMembers", MAJOR_JAVA_11, read_nest_members},
};

static void read_class_attributes(Parser *parser) {
    ClassFile *file = parser->file;
    read_attributes(parser, &file->attributes);
    file->access = with_synthetic(file->access, &file->attributes);
    for (size_t i = 0; i < COUNT_OF(CLASS_ATTRIBUTES) && CLASS_ATTRIBUTES[i].since <= file->major; i++) {
        const Attribute *attribute = sole_attribute(parser, &file->attributes, CLASS_ATTRIBUTES[i].name);
        if (!attribute)
            continue;
        Parser inner = parser_of_attribute(parser, attribute);
        CLASS_ATTRIBUTES[i].read(&inner);
        if (file->major >= MAJOR_JAVA_5) /* before that, the JVM lets InnerClasses be padded */
            reader_finish(&inner.in);
    }
}

static void read_version(Parser *parser) {
    if (read_u4(&parser->in) != CLASS_FILE_MAGIC)
        reader_refuse(&parser->in, 0, "not a class file: it does not start with 0xCAFEBABE");
    read_u2(&parser->in); /* the minor version */
    parser->file->major = read_u2(&parser->in);
    if (parser->file->major < OLDEST_MAJOR)
        reader_refuse(&parser->in, parser->in.at - 2, "the class file version is below 45, the first one");
}

static void read_names(Parser *parser) {
    ClassFile *file = parser->file;
    file->access = read_u2(&parser->in);
    if (file->major < MAJOR_JAVA_9)
        file->access &= (uint16_t)~ACC_MODULE;
    file->name = read_non_array_class(parser);
    file->super_offset = parser->in.at;
    file->super_name = skip_absent(parser) ? NULL : read_non_array_class(parser);
    if (!file->super_name && !(file->access & ACC_MODULE) && strcmp(file->name, "java/lang/Object") != 0)
        reader_refuse(&parser->in, file->super_offset, "the class has no superclass");
    READ_COUNT(parser, &file->interfaces, 2);
    FOR_EACH (interface, file->interfaces)
        *interface = read_non_array_class(parser);
}

static void read_class_file(Parser *parser) {
    read_version(parser);
    read_pool(parser);
    read_names(parser);
    read_members(parser);
    read_class_attributes(parser);
    check_bootstrap_indices(parser);
    if (parser->in.at != parser->in.end)
        reader_refuse(&parser->in, parser->in.at, "bytes follow the end of the class");
}

ClassFile *classfile_parse(Arena *arena, Names *names, const char *location, const uint8_t *bytes,
                           size_t size, Malformed *why) {
    if (size > LARGEST_CLASS_FILE) {
        *why = (Malformed){LARGEST_CLASS_FILE, file_too_large(arena, LARGEST_CLASS_FILE)};
        return NULL;
    }
    Refusal refusal = {.why = why};
    if (setjmp(refusal.exit))
        return NULL;
    ClassFile *file = ARENA_NEW(arena, ClassFile);
    *file = (ClassFile){.location = location, .bytes = bytes, .size = (uint32_t)size};
    Parser parser = {{file, 0, file->size, "the class file is cut short", &refusal}, file, arena, names};
    read_class_file(&parser);
    return file;
}
