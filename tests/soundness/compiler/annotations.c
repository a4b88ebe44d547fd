/* Writes annotations (JVMS 4.7.16) and type annotations (4.7.20) of the package safejvml. */
#include "tests/soundness/compiler/parts.h"

enum { AT_SUPERTYPE = 0x10, AT_FIELD = 0x13, AT_RESULT, AT_RECEIVER, AT_PARAMETER };

/* A target_type with its target_info. */
typedef struct {
    char bytes[4];
    size_t size;
} Target;

static bool is_on_type(const Token *name) {
    return same(name->text, "Owned") || same(name->text, "Level") || same(name->text, "Lent") ||
           same(name->text, "NoWrite");
}

static void put_string(Compiler *compiler, Text *out) {
    put1(out, 's');
    put2(out, text_constant(compiler, next_word(compiler) + 1));
}

static void put_strings(Compiler *compiler, Text *out) {
    Table strings = new_table(compiler);
    if (skips(compiler, "{"))
        for (; !skips(compiler, "}"); skips(compiler, ","))
            put_string(compiler, new_entry(&strings));
    else
        put_string(compiler, new_entry(&strings));
    put1(out, '[');
    put_table(out, &strings);
}

static void put_element(Compiler *compiler, Text *out, const char *annotation) {
    const char *name = "value";
    if (same(compiler->token[1].text, "=")) {
        name = next_word(compiler);
        expect(compiler, "=");
    }
    put2(out, text_constant(compiler, name));
    (same(annotation, "Level") || same(annotation, "During") || same(annotation, "After") ||
             same(name, "name")
         ? put_string
         : put_strings)(compiler, out);
}

static void put_annotation(Compiler *compiler, Text *out, const Token *name) {
    const Token *resume = compiler->token;
    Table elements = new_table(compiler);
    compiler->token = name + 1;
    if (skips(compiler, "("))
        for (; !skips(compiler, ")"); skips(compiler, ","))
            put_element(compiler, new_entry(&elements), name->text);
    put2(out, text_constant(compiler, arena_printf(compiler->arena, "Lsafejvml/%s;", name->text)));
    put_table(out, &elements);
    compiler->token = resume;
}

static void add_type_annotations(Compiler *compiler, Table *table, Target target, Annotations annotations,
                                 bool is_on_elements) {
    FOR_EACH (name, annotations)
        if (is_on_type(*name)) {
            Text *out = new_entry(table);
            text_add_bytes(out, target.bytes, target.size);
            put1(out, is_on_elements); /* the length of the type_path, whose one step is all zeroes */
            if (is_on_elements)
                put2(out, 0);
            put_annotation(compiler, out, *name);
        }
}

static void annotate_use(Compiler *compiler, Table *table, Target target, const TypeUse *use) {
    add_type_annotations(compiler, table, target, use->annotations, use->type && use->type->element);
    add_type_annotations(compiler, table, target, use->on_array, false);
}

static void add_attributes(Compiler *compiler, Table *attributes, const Table *plain, const Table *on_types) {
    add_table_attribute(compiler, attributes, "RuntimeInvisibleAnnotations", plain);
    add_table_attribute(compiler, attributes, "RuntimeInvisibleTypeAnnotations", on_types);
}

void annotate_class(Compiler *compiler, Table *attributes, const Type *class) {
    Table plain = new_table(compiler), on_types = new_table(compiler);
    FOR_EACH (name, class->annotations)
        put_annotation(compiler, new_entry(&plain), *name);
    annotate_use(compiler, &on_types, (Target){{AT_SUPERTYPE, '\xFF', '\xFF'}, 3}, &class->super);
    annotate_use(compiler, &on_types, (Target){{AT_SUPERTYPE}, 3}, &class->interface);
    add_attributes(compiler, attributes, &plain, &on_types);
}

void annotate_member(Compiler *compiler, Table *attributes, const Member *member) {
    Table plain = new_table(compiler), on_types = new_table(compiler);
    FOR_EACH (name, member->use.annotations)
        if (!is_on_type(*name))
            put_annotation(compiler, new_entry(&plain), *name);
    const bool is_method = member->descriptor[0] == '(';
    annotate_use(compiler, &on_types, (Target){{(char)(is_method ? AT_RESULT : AT_FIELD)}, 1}, &member->use);
    annotate_use(compiler, &on_types, (Target){{AT_RECEIVER}, 1}, &member->receiver);
    for (unsigned i = 0; i < member->parameters.count; i++)
        annotate_use(compiler, &on_types, (Target){{AT_PARAMETER, (char)i}, 2},
                     &member->parameters.items[i].use);
    add_attributes(compiler, attributes, &plain, &on_types);
}

void annotate_next_instruction(Compiler *compiler, CodeTarget target, const TypeUse *use) {
    const unsigned pc = next_pc(compiler);
    const Target place = {{(char)target, (char)(pc >> 8), (char)pc}, target == AT_CAST ? 4 : 3};
    if (compiler->routine.is_reachable)
        annotate_use(compiler, &compiler->routine.type_annotations, place, use);
}
