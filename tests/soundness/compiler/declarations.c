/* The first pass: classes and the heads of their members. */
#include "tests/soundness/compiler/parts.h"

static const char jdk[] =
    "package java.lang;"
    "class Object { void wait(long timeout); void notifyAll(); }"
    "interface Runnable { void run(); }"
    "class Thread { Thread(); Thread(Runnable target); void start(); void run(); void interrupt();"
    "               void join(); void join(long timeout); static boolean holdsLock(Object object); }"
    "class RuntimeException { } class InterruptedException { }";

static const char jdk_locks[] = "package java.util.concurrent.locks;"
                                "class ReentrantLock { void lock(); boolean tryLock(); void unlock(); }";

Type *find_type(const Compiler *compiler, const char *name) {
    FOR_EACH (type, compiler->types)
        if (same((*type)->name, name))
            return *type;
    return NULL;
}

static Type *add_type(Compiler *compiler, Type type) {
    Type *added = arena_copy(compiler->arena, &type, sizeof type);
    VEC_PUSH(compiler->arena, &compiler->types, added);
    return added;
}

Type *array_of(Compiler *compiler, Type *element) {
    if (!element->array) {
        const char *descriptor = arena_printf(compiler->arena, "[%s", element->descriptor);
        element->array = add_type(compiler, (Type){descriptor, descriptor, descriptor, .element = element});
    }
    return element->array;
}

const Member *field_of(const Type *class, const char *name) {
    for (; class; class = class->super.type)
        FOR_EACH (field, class->fields)
            if (same(field->name, name))
                return field;
    return NULL;
}

/* Thread's constructors and its joins are the only overloads, and the next token, a bracket, tells them
 * apart. */
const Member *method_of(const Compiler *compiler, const Type *class, const char *name) {
    const bool has_arguments = sees(compiler, "(") && !same(compiler->token[1].text, ")");
    for (; class; class = class->super.type)
        FOR_EACH (method, class->methods)
            if (same(method->name, name) && has_arguments == (method->parameters.count > 0))
                return method;
    refuse(compiler, "no such method:", name);
}

static void add_annotations(Compiler *compiler, Annotations *annotations) {
    while (skips(compiler, "@")) {
        VEC_PUSH(compiler->arena, annotations, compiler->token++);
        if (sees(compiler, "("))
            compiler->token = after_brackets(compiler->token);
    }
}

Annotations read_annotations(Compiler *compiler) {
    Annotations annotations = {0};
    add_annotations(compiler, &annotations);
    return annotations;
}

static unsigned read_modifier(Compiler *compiler) {
    return skips(compiler, "public")         ? IS_PUBLIC
           : skips(compiler, "private")      ? IS_PRIVATE
           : skips(compiler, "static")       ? IS_STATIC
           : skips(compiler, "final")        ? IS_FINAL
           : skips(compiler, "synchronized") ? IS_SYNCHRONIZED
           : skips(compiler, "volatile")     ? IS_VOLATILE
                                             : 0;
}

static unsigned read_modifiers(Compiler *compiler, Annotations *annotations) {
    for (unsigned flags = 0;;) {
        add_annotations(compiler, annotations);
        const unsigned flag = read_modifier(compiler);
        if (!flag)
            return flags;
        flags |= flag;
    }
}

static TypeUse read_type_after(Compiler *compiler, Annotations annotations) {
    const char *name = next_word(compiler);
    TypeUse use = {find_type(compiler, name), annotations, read_annotations(compiler)};
    if (!use.type)
        refuse(compiler, "no such type:", name);
    if (sees(compiler, "[") && same(compiler->token[1].text, "]")) {
        compiler->token += 2;
        use.type = array_of(compiler, use.type);
    }
    return use;
}

TypeUse read_type(Compiler *compiler) {
    return read_type_after(compiler, read_annotations(compiler));
}

static void read_parameters(Compiler *compiler, Member *method) {
    Text descriptor = {.arena = compiler->arena};
    text_add(&descriptor, "(");
    for (expect(compiler, "("); !skips(compiler, ")"); skips(compiler, ",")) {
        const TypeUse use = read_type(compiler);
        if (skips(compiler, "this")) {
            method->receiver = use;
            continue;
        }
        VEC_PUSH(compiler->arena, &method->parameters, (Parameter){use, next_word(compiler)});
        text_add(&descriptor, use.type->descriptor);
    }
    text_add(&descriptor, ")");
    text_add(&descriptor, method->use.type->descriptor);
    method->descriptor = text_string(&descriptor);
}

static void read_method(Compiler *compiler, Member method) {
    read_parameters(compiler, &method);
    if (method.class->flags & IS_INTERFACE)
        method.flags |= IS_PUBLIC | IS_ABSTRACT;
    if (!skips(compiler, ";")) {
        method.code = compiler->token;
        compiler->token = after_brackets(method.code);
    }
    VEC_PUSH(compiler->arena, &method.class->methods, method);
}

static void read_field(Compiler *compiler, Member field) {
    field.descriptor = field.use.type->descriptor;
    field.code = skips(compiler, "=") ? compiler->token : NULL;
    while (!skips(compiler, ";"))
        next_word(compiler);
    VEC_PUSH(compiler->arena, &field.class->fields, field);
}

static void read_member(Compiler *compiler, Type *class) {
    Member member = {.class = class};
    member.flags = read_modifiers(compiler, &member.use.annotations);
    member.use = read_type_after(compiler, member.use.annotations);
    const bool is_constructor = sees(compiler, "(");
    member.name = is_constructor ? "<init>" : next_word(compiler);
    if (is_constructor)
        member.use.type = find_type(compiler, "void");
    (sees(compiler, "(") ? read_method : read_field)(compiler, member);
}

static void add_implied_method(Compiler *compiler, Type *class, const char *name, unsigned flags) {
    FOR_EACH (method, class->methods)
        if (same(method->name, name))
            return;
    VEC_PUSH(compiler->arena, &class->methods,
             (Member){class, name, "()V", flags, .use.type = find_type(compiler, "void")});
}

static void add_implied_methods(Compiler *compiler, Type *class) {
    if (!(class->flags & IS_INTERFACE))
        add_implied_method(compiler, class, "<init>", 0);
    FOR_EACH (field, class->fields)
        if (field->flags & IS_STATIC && field->code)
            add_implied_method(compiler, class, "<clinit>", IS_STATIC);
}

static void read_class(Compiler *compiler, Type *class) {
    compiler->token = class->declaration;
    if (skips(compiler, "extends"))
        class->super = read_type(compiler);
    else if (!same(class->name, "Object"))
        class->super.type = find_type(compiler, "Object");
    if (skips(compiler, "implements"))
        class->interface = read_type(compiler);
    for (expect(compiler, "{"); !skips(compiler, "}");)
        read_member(compiler, class);
    add_implied_methods(compiler, class);
}

static void name_class(Compiler *compiler) {
    Type class = {0};
    class.flags = read_modifiers(compiler, &class.annotations);
    if (same(next_word(compiler), "interface"))
        class.flags |= IS_INTERFACE | IS_ABSTRACT;
    class.name = next_word(compiler);
    class.binary_name = arena_printf(compiler->arena, "%s/%s", compiler->package, class.name);
    class.descriptor = arena_printf(compiler->arena, "L%s;", class.binary_name);
    class.declaration = compiler->token;
    add_type(compiler, class);
    while (!sees(compiler, "{"))
        if (read_annotations(compiler).count == 0)
            next_word(compiler);
    compiler->token = after_brackets(compiler->token);
}

static void read_package_and_imports(Compiler *compiler) {
    Text package = {.arena = compiler->arena};
    for (expect(compiler, "package"); !skips(compiler, ";");)
        text_add(&package, skips(compiler, ".") ? "/" : next_word(compiler));
    compiler->package = text_string(&package);
    while (skips(compiler, "import"))
        while (!skips(compiler, ";"))
            next_word(compiler);
}

static void declare_package(Compiler *compiler, const char *source) {
    compiler->token = tokenize(compiler->arena, source);
    read_package_and_imports(compiler);
    const unsigned first = compiler->types.count;
    while (!sees(compiler, ""))
        name_class(compiler);
    for (unsigned i = first, end = compiler->types.count; i < end; i++)
        read_class(compiler, compiler->types.items[i]);
}

void declare_classes(Compiler *compiler, const char *source) {
    add_type(compiler, (Type){"void", .descriptor = "V"});
    add_type(compiler, (Type){"int", .descriptor = "I"});
    add_type(compiler, (Type){"boolean", .descriptor = "Z"});
    add_type(compiler, (Type){"long", .descriptor = "J"});
    add_type(compiler, (Type){"String", "java/lang/String", .descriptor = "Ljava/lang/String;"});
    declare_package(compiler, jdk);
    declare_package(compiler, jdk_locks);
    declare_package(compiler, source);
}
