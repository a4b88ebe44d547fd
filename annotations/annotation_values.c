/* Turns annotations' strings into the model's text: trimmed, interned, and spelled as a spec file would. */
#include <string.h>

#include "annotations/annotation_reading.h"
#include "annotations/spelling.h"

enum { LONGEST_EXPRESSION = 1024, MOST_OWNERS = 255 };

void add_fault(Reading *reading, const Annotation *annotation, const char *complaint) {
    const char *message =
        arena_printf(reading->arena, "@%s %s", annotation_name(annotation->kind), complaint);
    VEC_PUSH(reading->arena, &reading->result->faults, (AnnotationFault){reading->member, message});
}

static bool has_long_string(const Annotation *annotation) {
    for (size_t i = 0; i < ELEMENT_KINDS; i++)
        FOR_EACH (string, annotation->elements[i].each)
            if ((*string)->first > LONGEST_EXPRESSION)
                return true;
    return false;
}

static const char *missing_value(const Annotation *annotation) {
    const Strings *value = &annotation->elements[ELEMENT_VALUE];
    switch (annotation->kind) {
    case ANNOTATION_LOCK_LEVEL:
        return annotation->elements[ELEMENT_NAME].each.count == 1 ? NULL : "needs one name";
    case ANNOTATION_LEVEL:
    case ANNOTATION_DURING:
    case ANNOTATION_AFTER:
    case ANNOTATION_TRUSTED:
        return value->each.count == 1 ? NULL : "needs one value";
    case ANNOTATION_OWNED:
        return value->each.count ? NULL : "names no owner";
    case ANNOTATION_REQUIRES:
    case ANNOTATION_OWNERS:
    case ANNOTATION_LOCKS:
        return value->present ? NULL : "needs a value";
    default:
        return NULL;
    }
}

static const char *complaint_about(const Annotation *annotation) {
    if (annotation->has_other_values)
        return "has a value that is not a string";
    if (annotation->kind != ANNOTATION_TRUSTED && has_long_string(annotation))
        return "has a value longer than 1024 bytes";
    return missing_value(annotation);
}

void gather_annotations(Reading *reading, const Attributes *attributes) {
    Annotations *found = &reading->found;
    Annotations levels = {0};
    found->count = 0;
    find_annotations(reading->arena, reading->file, attributes, reading->refusal, found);
    uint32_t kept = 0;
    FOR_EACH (annotation, *found) {
        const char *complaint = complaint_about(annotation);
        if (complaint)
            add_fault(reading, annotation, complaint);
        else if (annotation->kind == ANNOTATION_LEVEL)
            VEC_PUSH(reading->arena, &levels, *annotation);
        else
            found->items[kept++] = *annotation;
    }
    found->count = kept;
    FOR_EACH (level, levels)
        VEC_PUSH(reading->arena, found, *level);
}

static Text *empty_buffer(Reading *reading) {
    reading->buffer.length = 0;
    text_add(&reading->buffer, "");
    return &reading->buffer;
}

/* As Java's String.trim. */
static Name intern_trimmed(Reading *reading, const char *text, size_t length) {
    for (; length && (uint8_t)*text <= ' '; length--)
        text++;
    while (length && (uint8_t)text[length - 1] <= ' ')
        length--;
    return names_intern(reading->names, reading->arena, text, length);
}

static Name intern_buffer(Reading *reading) {
    return names_intern(reading->names, reading->arena, reading->buffer.bytes, reading->buffer.length);
}

/* Its author counted the parameters that the source shows. */
static Name with_shifted_parameter(Reading *reading, Name expression) {
    const char *mark = expression + strcspn(expression, "#`");
    if (!reading->shift || *mark != '#')
        return expression;
    const char *rest = mark + 1;
    const unsigned number = read_number(&rest);
    if (number < 1 || number > MAX_PARAMETERS)
        return expression;
    text_printf(empty_buffer(reading), "%.*s#%u%s", (int)(mark - expression), expression,
                number + reading->shift, rest);
    return intern_buffer(reading);
}

static Name trimmed(Reading *reading, const Constant *string) {
    return intern_trimmed(reading, utf8_bytes(reading->file, string), string->first);
}

static Name expression_of(Reading *reading, const Constant *string) {
    return with_shifted_parameter(reading, trimmed(reading, string));
}

Name only_string(Reading *reading, const Annotation *annotation, Element element) {
    const Constant *string = annotation->elements[element].each.items[0];
    return annotation->kind == ANNOTATION_TRUSTED ? trimmed(reading, string) : expression_of(reading, string);
}

void add_strings(Reading *reading, const Annotation *annotation, Element element, NameList *list) {
    FOR_EACH (string, annotation->elements[element].each)
        VEC_PUSH(reading->arena, list, expression_of(reading, *string));
}

void add_guards(Reading *reading, const Annotation *annotation, NameList *guards) {
    FOR_EACH (string, annotation->elements[ELEMENT_VALUE].each) {
        Name guard = expression_of(reading, *string);
        if (strcmp(guard, "<self>") == 0)
            guard = names_intern_string(reading->names, reading->arena, "itself");
        if (annotation->target == TARGET_RESULT && strcmp(guard, "itself") == 0)
            continue; /* says how to use the result; nobody can hold that lock before the call */
        void **seen = map_slot(reading->arena, &reading->guards, reading->member, guard);
        if (!*seen)
            VEC_PUSH(reading->arena, guards, guard);
        *seen = reading;
    }
}

/* NULL unless it has the form `a >= b`. */
static Name constraint_of(Reading *reading, Name text) {
    const char *sign = strstr(text, ">=");
    if (!sign || sign == text || !sign[2] || strstr(sign + 2, ">="))
        return NULL;
    Name outer = with_shifted_parameter(reading, intern_trimmed(reading, text, (size_t)(sign - text)));
    Name inner = with_shifted_parameter(reading, intern_trimmed(reading, sign + 2, strlen(sign + 2)));
    text_printf(empty_buffer(reading), "%s >= %s", outer, inner);
    return intern_buffer(reading);
}

void add_constraints(Reading *reading, const Annotation *annotation, NameList *where) {
    FOR_EACH (string, annotation->elements[ELEMENT_WHERE].each) {
        Name constraint = constraint_of(reading, trimmed(reading, *string));
        if (constraint)
            VEC_PUSH(reading->arena, where, constraint);
        else
            add_fault(reading, annotation, "has a 'where' that is not of the form 'a >= b'");
    }
}

void add_level_as_first_owner(Reading *reading, const Annotation *level, NameList *owners) {
    if (owners->count >= MOST_OWNERS) {
        add_fault(reading, level, "stands beside 255 or more other owners");
        return;
    }
    Name name = only_string(reading, level, ELEMENT_VALUE);
    text_printf(empty_buffer(reading), "world:%s", name);
    VEC_PUSH(reading->arena, owners, NULL);
    memmove(owners->items + 1, owners->items, (owners->count - 1) * sizeof(Name));
    owners->items[0] = intern_buffer(reading);
}
