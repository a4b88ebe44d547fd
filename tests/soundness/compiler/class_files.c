/* The second pass: each class with its members, in the order of a class file (JVMS 4.1). */
#include "tests/soundness/compiler/parts.h"

/* The last version that needs no StackMapTable, and more stack than any generated expression takes. */
enum { MAJOR_VERSION = 49, STACK_SIZE = 8, TREATS_SUPER_SPECIALLY = 0x20 };

static void initialise_fields(Compiler *compiler, bool statics) {
    FOR_EACH (field, compiler->class->fields)
        if (field->code && statics == (bool)(field->flags & IS_STATIC)) {
            if (!statics)
                emit1(compiler, OP_ALOAD, 0);
            compiler->token = field->code;
            compile_value(compiler);
            emit2(compiler, statics ? OP_PUTSTATIC : OP_PUTFIELD,
                  member_constant(compiler, compiler->class, field));
        }
}

static void compile_body(Compiler *compiler, const Member *method) {
    if (same(method->name, "<init>")) {
        const Member constructor = {.name = "<init>", .descriptor = "()V"};
        emit1(compiler, OP_ALOAD, 0);
        emit2(compiler, OP_INVOKESPECIAL, member_constant(compiler, method->class->super.type, &constructor));
    }
    if (method->name[0] == '<')
        initialise_fields(compiler, method->flags & IS_STATIC);
    if (method->code) {
        compiler->token = method->code;
        compile_block(compiler);
    }
    emit(compiler, OP_RETURN);
}

static void start_routine(Compiler *compiler, const Member *method) {
    const Table empty = new_table(compiler);
    compiler->routine = (Routine){empty.bytes, empty, empty, empty, .is_reachable = true};
    if (!(method->flags & IS_STATIC))
        add_local(compiler, "this", method->class);
    FOR_EACH (parameter, method->parameters)
        add_local(compiler, parameter->name, parameter->use.type);
}

static void add_code(Compiler *compiler, Table *attributes, const Member *method) {
    const Routine *routine = &compiler->routine;
    start_routine(compiler, method);
    compile_body(compiler, method);
    Table inner = new_table(compiler);
    add_table_attribute(compiler, &inner, "LineNumberTable", &routine->lines);
    add_table_attribute(compiler, &inner, "RuntimeInvisibleTypeAnnotations", &routine->type_annotations);
    Text out = {.arena = compiler->arena};
    put2(&out, STACK_SIZE);
    put2(&out, routine->most_locals);
    put2(&out, 0);
    put2(&out, routine->code.length);
    text_add_bytes(&out, routine->code.bytes, routine->code.length);
    put_table(&out, &routine->handlers);
    put_table(&out, &inner);
    add_attribute(compiler, attributes, "Code", &out);
}

static void put_members(Compiler *compiler, Text *out, const Member *members, unsigned count) {
    put2(out, count);
    for (unsigned i = 0; i < count; i++) {
        const Member *member = &members[i];
        Table attributes = new_table(compiler);
        if (member->descriptor[0] == '(' && !(member->flags & IS_ABSTRACT))
            add_code(compiler, &attributes, member);
        annotate_member(compiler, &attributes, member);
        put2(out, member->flags);
        put2(out, text_constant(compiler, member->name));
        put2(out, text_constant(compiler, member->descriptor));
        put_table(out, &attributes);
    }
}

static void put_class_attributes(Compiler *compiler, Text *out, const Type *class) {
    Table attributes = new_table(compiler);
    Text source = {.arena = compiler->arena};
    put2(&source, text_constant(compiler, "Main.java"));
    add_attribute(compiler, &attributes, "SourceFile", &source);
    annotate_class(compiler, &attributes, class);
    put_table(out, &attributes);
}

/* All that follows the constant pool. */
static Text class_proper(Compiler *compiler, const Type *class) {
    Text out = {.arena = compiler->arena};
    put2(&out, class->flags | (class->flags & IS_INTERFACE ? 0 : TREATS_SUPER_SPECIALLY));
    put2(&out, class_constant(compiler, class));
    put2(&out, class_constant(compiler, class->super.type));
    put2(&out, class->interface.type != NULL);
    if (class->interface.type)
        put2(&out, class_constant(compiler, class->interface.type));
    put_members(compiler, &out, class->fields.items, class->fields.count);
    put_members(compiler, &out, class->methods.items, class->methods.count);
    put_class_attributes(compiler, &out, class);
    return out;
}

static ClassBytes compile_class(Compiler *compiler, Type *class) {
    compiler->class = class;
    compiler->pool.length = compiler->pool_entries.count = 0;
    const Text proper = class_proper(compiler, class);
    Text file = {.arena = compiler->arena};
    text_add_bytes(&file, "\xCA\xFE\xBA\xBE\0\0", 6);
    put2(&file, MAJOR_VERSION);
    put_table(&file, &(Table){compiler->pool, compiler->pool_entries.count + 1});
    text_add_bytes(&file, proper.bytes, proper.length);
    return (ClassBytes){arena_printf(compiler->arena, "%s.class", class->binary_name),
                        (const uint8_t *)file.bytes, file.length};
}

ClassFiles compile_java(Arena *arena, const char *source) {
    Compiler compiler = {arena, .pool.arena = arena};
    declare_classes(&compiler, source);
    ClassFiles files = {0};
    for (unsigned i = 0; i < compiler.types.count; i++) {
        Type *type = compiler.types.items[i];
        if (type->declaration && !starts_with(type->binary_name, "java/"))
            VEC_PUSH(arena, &files, compile_class(&compiler, type));
    }
    return files;
}
