/* Walking field and method descriptors (JVMS 4.3). All but the checks expect a valid one. */
#ifndef CLASSFILE_DESCRIPTOR_H
#define CLASSFILE_DESCRIPTOR_H

#include <stdbool.h>

#include "base/names.h"

enum { MOST_PARAMETER_SLOTS = 255, MOST_DIMENSIONS = 255 };

/* What a Class constant may hold: a name in internal form, or an array's descriptor. */
bool class_name_is_valid(const char *name);
bool field_descriptor_is_valid(const char *descriptor);
bool method_descriptor_is_valid(const char *descriptor);

/* What follows the type that starts at `type`. Parameters run from `descriptor + 1` until `)`. */
const char *type_end(const char *type);
const char *descriptor_result(const char *descriptor);
unsigned descriptor_parameter_count(const char *descriptor);
unsigned descriptor_parameter_slots(const char *descriptor); /* without `this` */

/* The last three at once, and without a walk after the first time. */
typedef struct {
    uint8_t count, slots;
    uint16_t result; /* its offset */
} Layout;

Layout descriptor_layout(Name interned);

static inline bool type_is_reference(const char *type) {
    return *type == 'L' || *type == '[';
}

static inline unsigned type_slots(const char *type) {
    return *type == 'V' ? 0 : *type == 'J' || *type == 'D' ? 2 : 1;
}

/* `[Ljava/util/Map$Entry;` as `java.util.Map$Entry[]`. Reads one type, and ignores what follows it. */
const char *type_in_java(Arena *arena, const char *type);

/* `a/b/C$D` as `a.b.C$D`, and back. */
const char *dotted_name(Arena *arena, const char *internal_name);
const char *slashed_name(Arena *arena, const char *dotted, size_t length);

#endif
