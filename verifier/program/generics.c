#include "verifier/program/generics.h"

#include <string.h>

#include "classfile/descriptor.h"
#include "classfile/reader.h"

enum { DEEPEST_TYPE = 8 };

typedef struct {
    const Program *program;
    Arena *arena;
    const char *at;
    bool failed;
} Parser;

static Shape parse_type(Parser *parser, unsigned depth);

static bool accept(Parser *parser, char wanted) {
    const bool found = *parser->at == wanted;
    parser->at += found;
    return found;
}

static Shape any_object(const Parser *parser) {
    return (Shape){parser->program->object, .is_reference = true};
}

static Shape parse_argument(Parser *parser, unsigned depth) {
    if (accept(parser, '*'))
        return any_object(parser);
    const bool lower_bound = !accept(parser, '+') && accept(parser, '-');
    const Shape bound = parse_type(parser, depth);
    return lower_bound ? any_object(parser) : bound;
}

static Shape parse_class(Parser *parser, unsigned depth) {
    Shape shape = {.is_reference = true};
    Text name = {.arena = parser->arena};
    do {
        const size_t length = strcspn(parser->at, "<.;");
        text_printf(&name, "%s%.*s", name.length ? "$" : "", (int)length, parser->at);
        parser->at += length;
        shape.parts.count = 0;
        for (bool open = accept(parser, '<'); open && !parser->failed; open = !accept(parser, '>')) {
            const Shape argument = parse_argument(parser, depth + 1);
            VEC_PUSH(parser->arena, &shape.parts, argument);
        }
    } while (!parser->failed && accept(parser, '.'));
    parser->failed |= !accept(parser, ';');
    shape.class = program_find(parser->program, text_string(&name), name.length);
    shape.is_raw = !shape.parts.count;
    return shape;
}

static Shape parse_type(Parser *parser, unsigned depth) {
    parser->failed |= depth > DEEPEST_TYPE || !*parser->at;
    if (parser->failed)
        return any_object(parser);
    if (accept(parser, 'L'))
        return parse_class(parser, depth);
    if (accept(parser, '[')) {
        Shape array = {.is_reference = true, .is_array = true};
        const Shape element = parse_type(parser, depth + 1);
        VEC_PUSH(parser->arena, &array.parts, element);
        return array;
    }
    if (!accept(parser, 'T')) {
        parser->at++;
        return (Shape){0};
    }
    parser->at += strcspn(parser->at, ";");
    parser->failed |= !accept(parser, ';');
    return any_object(parser);
}

static Shape shape_of_descriptor(const Program *program, Arena *arena, const char *type) {
    Parser parser = {program, arena, type, false};
    return parse_type(&parser, 0);
}

static const char *signature_of(Arena *arena, const Class *class, const MemberInfo *info) {
    const Attribute *attribute = info ? attribute_named(&info->attributes, "Signature") : NULL;
    if (!attribute || attribute->length != 2)
        return NULL;
    const ClassFile *file = class->file;
    const unsigned index = u2_at(file->bytes + attribute->offset);
    const bool is_text = index < file->pool.count && file->pool.items[index].tag == CONSTANT_UTF8;
    return is_text ? utf8_string(arena, file, &file->pool.items[index]) : NULL;
}

static Shape prefer(Shape generic, Shape erased) {
    const bool agree = generic.is_array ? erased.is_array : generic.class == erased.class && !erased.is_array;
    const bool loses_bound =
        generic.is_array && agree && generic.parts.items[0].class != erased.parts.items[0].class;
    return agree && !loses_bound && generic.is_reference == erased.is_reference ? generic : erased;
}

Shape shape_of_field(const Program *program, Arena *arena, const Field *field) {
    const Shape erased = shape_of_descriptor(program, arena, field->descriptor);
    Parser parser = {program, arena, signature_of(arena, field->owner, field->info), false};
    const Shape generic = parser.at ? parse_type(&parser, 0) : erased;
    return parser.failed ? erased : prefer(generic, erased);
}

/* A signature leaves out the parameters that a compiler adds in front, so the two are lined up at their ends.
 */
static void add_generics(Parser *parser, Shape *shapes, unsigned count) {
    VEC(Shape) generic = {0};
    parser->at += strcspn(parser->at, "(");
    for (bool open = accept(parser, '('); open && !parser->failed && generic.count < count;) {
        open = !accept(parser, ')');
        const Shape shape = parse_type(parser, 0);
        VEC_PUSH(parser->arena, &generic, shape);
        for (uint32_t i = 0; !open && !parser->failed && i < generic.count; i++)
            shapes[count - generic.count + i] = prefer(generic.items[i], shapes[count - generic.count + i]);
    }
}

Shape *shapes_of_method(const Program *program, Arena *arena, const Method *method) {
    Shape *shapes = ARENA_ARRAY(arena, Shape, method->arity + 1U);
    unsigned count = 0;
    if (!method_is_static(method))
        shapes[count++] = (Shape){method->owner, .is_reference = true, .is_raw = true};
    for (const char *type = method->descriptor + 1; *type != ')'; type = type_end(type))
        shapes[count++] = shape_of_descriptor(program, arena, type);
    shapes[count++] = shape_of_descriptor(program, arena, descriptor_result(method->descriptor));
    Parser parser = {program, arena, signature_of(arena, method->owner, method->info), false};
    if (parser.at)
        add_generics(&parser, shapes, count);
    return shapes;
}
