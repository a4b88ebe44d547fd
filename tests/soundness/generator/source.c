#include "tests/soundness/generator/source.h"

#define ADD_FORMATTED(text, format)                                                                          \
    do {                                                                                                     \
        va_list arguments;                                                                                   \
        va_start(arguments, format);                                                                         \
        text_vprintf(text, format, arguments);                                                               \
        va_end(arguments);                                                                                   \
    } while (0)

/* SplitMix64, which gives unrelated numbers for neighbouring seeds. */
unsigned pick(Generator *generator, unsigned count) {
    uint64_t bits = generator->random += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return (unsigned)((bits ^ bits >> 31) % count);
}

bool chance(Generator *generator, unsigned percent) {
    return pick(generator, 100) < percent;
}

bool slips(Generator *generator, const char *fault) {
    VEC_PUSH(generator->arena, &generator->possible_faults, fault);
    return generator->possible_faults.count == generator->chosen_fault;
}

const char *spell(Generator *generator, const char *format, ...) {
    Text text = {.arena = generator->arena};
    ADD_FORMATTED(&text, format);
    return text_string(&text);
}

const char *fresh_name(Generator *generator, const char *stem) {
    return spell(generator, "%s%u", stem, ++generator->serial);
}

SourceClass *add_class(Generator *generator, const char *name, const char *head) {
    const char *hole = strstr(head, "%s");
    SourceClass *class = ARENA_NEW(generator->arena, SourceClass);
    *class =
        (SourceClass){generator, name, spell(generator, "%.*s%s%s", (int)(hole - head), head, name, hole + 2),
                      .fields.arena = generator->arena};
    VEC_PUSH(generator->arena, &generator->classes, class);
    return class;
}

void add_field(SourceClass *class, const char *format, ...) {
    ADD_FORMATTED(&class->fields, format);
    text_add(&class->fields, ";\n");
}

Code add_method(SourceClass *class, const char *format, ...) {
    Arena *arena = class->generator->arena;
    Text *text = arena_copy(arena, &(Text){.arena = arena}, sizeof(Text));
    ADD_FORMATTED(text, format);
    text_add(text, " {\n");
    VEC_PUSH(arena, &class->methods, text);
    return (Code){class->generator, class, text, strstr(text->bytes, "static ") != NULL};
}

void add_annotation(Code method, const char *annotation) {
    const char *rest = text_string(method.text);
    *method.text = (Text){.arena = method.generator->arena};
    text_printf(method.text, "%s %s", annotation, rest);
}

void say(Code code, const char *format, ...) {
    ADD_FORMATTED(code.text, format);
    text_add(code.text, "\n");
}

const char *add_variable(Code code, const char *type, const char *format, ...) {
    const char *name = fresh_name(code.generator, "v");
    text_printf(code.text, "%s %s = ", type, name);
    ADD_FORMATTED(code.text, format);
    text_add(code.text, ";\n");
    return name;
}

const char *open_loop(Code code) {
    const char *counter = fresh_name(code.generator, "i");
    say(code, "for (int %s = 0; %s < 2; %s++) {", counter, counter, counter);
    return counter;
}

void say_wait(Code code, const char *monitor) {
    say(code, "try { %s.wait(1L); } catch (InterruptedException %s) { }", monitor,
        fresh_name(code.generator, "e"));
}

static void print_indented(Text *out, const char *lines) {
    for (unsigned depth = 1; *lines;) {
        const size_t length = strcspn(lines, "\n");
        depth -= lines[0] == '}';
        for (unsigned i = 0; i < depth; i++)
            text_add(out, "    ");
        text_add_bytes(out, lines, length + 1);
        depth += lines[length - 1] == '{';
        lines += length + 1;
    }
}

void print_classes(const Generator *generator, Text *out) {
    FOR_EACH (class, generator->classes) {
        text_printf(out, "\n%s {\n", (*class)->head);
        print_indented(out, text_string(&(*class)->fields));
        FOR_EACH (method, (*class)->methods) {
            print_indented(out, text_string(*method));
            text_add(out, "    }\n");
        }
        text_add(out, "}\n");
    }
}
