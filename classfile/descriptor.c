#include "classfile/descriptor.h"

#include <stdint.h>
#include <string.h>

#include "base/text.h"

/* NULL for any other letter. */
static const char *primitive_name(char letter) {
    static const char *const NAMES[UINT8_MAX + 1] = {
        ['B'] = "byte", ['C'] = "char", ['D'] = "double", ['F'] = "float",
        ['I'] = "int",  ['J'] = "long", ['S'] = "short",  ['Z'] = "boolean",
    };
    return NAMES[(uint8_t)letter];
}

/* Slashes are free to stand anywhere, as the JVM lets them in old class files. */
static size_t class_name_length(const char *name) {
    return strcspn(name, ".;[");
}

/* What follows the field type at `type`, or NULL if there is none. */
static const char *skip_field_type(const char *type) {
    const char *element = type;
    while (*element == '[')
        element++;
    if (element - type > MOST_DIMENSIONS)
        return NULL;
    if (*element != 'L')
        return primitive_name(*element) ? element + 1 : NULL;
    const size_t length = class_name_length(element + 1);
    return length && element[1 + length] == ';' ? element + length + 2 : NULL;
}

bool class_name_is_valid(const char *name) {
    return *name == '[' ? field_descriptor_is_valid(name) : *name && !name[class_name_length(name)];
}

bool field_descriptor_is_valid(const char *descriptor) {
    const char *end = skip_field_type(descriptor);
    return end && !*end;
}

bool method_descriptor_is_valid(const char *descriptor) {
    if (*descriptor != '(')
        return false;
    const char *type = descriptor + 1;
    for (unsigned slots = 0; *type != ')';) {
        slots += type_slots(type);
        type = skip_field_type(type);
        if (!type || slots > MOST_PARAMETER_SLOTS)
            return false;
    }
    return (type[1] == 'V' && !type[2]) || field_descriptor_is_valid(type + 1);
}

const char *type_end(const char *type) {
    while (*type == '[')
        type++;
    return (*type == 'L' ? strchr(type, ';') : type) + 1;
}

/* A class name may hold a parenthesis, so the parameters have to be walked. */
const char *descriptor_result(const char *descriptor) {
    const char *type = descriptor + 1;
    while (*type != ')')
        type = type_end(type);
    return type + 1;
}

unsigned descriptor_parameter_count(const char *descriptor) {
    unsigned count = 0;
    for (const char *type = descriptor + 1; *type != ')'; type = type_end(type))
        count++;
    return count;
}

unsigned descriptor_parameter_slots(const char *descriptor) {
    unsigned slots = 0;
    for (const char *type = descriptor + 1; *type != ')'; type = type_end(type))
        slots += type_slots(type);
    return slots;
}

Layout descriptor_layout(Name interned) {
    union {
        uint32_t note;
        Layout layout;
    } known = {name_note(interned)};
    if (known.note)
        return known.layout;
    const char *type = interned + 1;
    for (; *type != ')'; type = type_end(type)) {
        known.layout.count++;
        known.layout.slots += (uint8_t)type_slots(type);
    }
    known.layout.result = (uint16_t)(type + 1 - interned);
    name_set_note(interned, known.note);
    return known.layout;
}

static void add_dotted(Text *text, const char *name, size_t length) {
    text_add_bytes(text, name, length);
    for (size_t i = text->length - length; i < text->length; i++)
        if (text->bytes[i] == '/')
            text->bytes[i] = '.';
}

const char *type_in_java(Arena *arena, const char *type) {
    Text text = {.arena = arena};
    const char *element = type + strspn(type, "[");
    if (*element == 'L')
        add_dotted(&text, element + 1, class_name_length(element + 1));
    else
        text_add(&text, *element == 'V' ? "void" : primitive_name(*element));
    for (; type != element; type++)
        text_add(&text, "[]");
    return text_string(&text);
}

const char *dotted_name(Arena *arena, const char *internal_name) {
    Text text = {.arena = arena};
    add_dotted(&text, internal_name, strlen(internal_name));
    return text_string(&text);
}

const char *slashed_name(Arena *arena, const char *dotted, size_t length) {
    char *name = arena_printf(arena, "%.*s", (int)length, dotted);
    for (char *dot = strchr(name, '.'); dot; dot = strchr(dot, '.'))
        *dot = '/';
    return name;
}
