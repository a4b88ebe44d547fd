#include "annotations/stamping.h"

#include "annotations/overlay.h"
#include "base/text.h"
#include "classfile/class_writer.h"

static void specify_field(Arena *arena, const ClassDecl *spec, Stamp *stamp) {
    FOR_EACH (decl, spec->fields)
        if (decl->name == stamp->member->name)
            stamp->specified.field = field_decl_overlay(arena, stamp->specified.field, decl);
}

/* Of one block's summaries for a method, the checker goes by the first: the special case before the general.
 */
static void specify_method(Arena *arena, const ClassDecl *spec, Stamp *stamp) {
    bool has_summary = false;
    FOR_EACH (decl, spec->methods) {
        if (!method_decl_matches(decl, stamp->member->name, stamp->member->descriptor))
            continue;
        MethodDecl *upper = arena_copy(arena, decl, sizeof *decl);
        upper->summary.count = has_summary ? 0 : decl->summary.count;
        has_summary |= decl->summary.count != 0;
        stamp->specified.method = method_decl_overlay(arena, stamp->specified.method, upper);
    }
}

static void specify_class(Arena *arena, const SpecList *specs, Stamp *stamp) {
    SpecList layers = {0};
    if (stamp->specified.class)
        VEC_PUSH(arena, &layers, stamp->specified.class);
    FOR_EACH (spec, *specs)
        VEC_PUSH(arena, &layers, *spec);
    stamp->specified.class = class_decls_overlay(arena, layers.items, layers.count);
}

static void specify(Arena *arena, const SpecList *specs, Stamp *stamp) {
    if (!stamp->member) {
        specify_class(arena, specs, stamp);
        return;
    }
    FOR_EACH (spec, *specs)
        (member_is_method(stamp->member) ? specify_method : specify_field)(arena, *spec, stamp);
}

/* A stale one is written even if nothing is left of it, to replace the old. */
static bool is_worth_writing(const Stamp *stamp) {
    return !layer_is_empty(stamp->annotated) || !layer_is_empty(stamp->specified) || stamp->in_code.count ||
           stamp->faults.count || stamp->stale;
}

static const char *place_of(const Stamp *stamp) {
    return stamp->member ? stamp->member->name : "the class";
}

static const char *add_attribute(Arena *arena, const ClassFile *file, const Stamp *stamp,
                                 NewAttributes *attributes) {
    Bytes contents;
    const char *cause = stamp_encode(arena, file, stamp, &contents);
    VEC_PUSH(arena, attributes, (NewAttribute){stamp->member, contents});
    return cause ? arena_printf(arena, "on %s, %s", place_of(stamp), cause) : NULL;
}

const char *stamp_class(Arena *arena, Names *names, const ClassFile *file, const SpecList *specs,
                        StampedClass *result) {
    Stamps stamps;
    Malformed why;
    NewAttributes attributes = {0};
    *result = (StampedClass){0};
    if (!stamps_read(arena, names, file, &stamps, &why))
        return arena_printf(arena, "malformed at byte %u: %s", why.offset, why.cause);
    FOR_EACH (stamp, stamps) {
        specify(arena, specs, stamp);
        const char *cause = is_worth_writing(stamp) ? add_attribute(arena, file, stamp, &attributes) : NULL;
        if (cause)
            return cause;
        if (stamp->stale)
            VEC_PUSH(arena, &result->renewed,
                     arena_printf(arena, "the old attribute of %s %s; what did not fit is dropped",
                                  place_of(stamp), stamp->stale));
    }
    result->declares = attributes.count;
    return class_with_attributes(arena, file, STAMP_NAME, &attributes, &result->bytes);
}
