/* Conduits: code that takes a part and gives the same object back. Each returns the variable that then holds
 * it, and declares `owner` on its far side, if it declares anything. */
#include "tests/soundness/generator/parts.h"

static const char *modifier(Code code) {
    return code.is_static ? "static " : "";
}

/* The owner of a temporary object that holds parts of this owner. */
static const char *holder_owner(const char *owner) {
    return strcmp(owner, "this") == 0 ? "this" : "thisThread";
}

static const char *through_branch(Code code, Part part, const char *owner) {
    (void)owner;
    const char *copy = add_variable(code, "Part", "%s", part.variable);
    return add_variable(code, "Part", "Main.coin ? %s : %s", copy, part.variable);
}

static const char *through_loop(Code code, Part part, const char *owner) {
    (void)owner;
    const char *last = add_variable(code, "Part", "null"), *before = add_variable(code, "Part", "null");
    open_loop(code);
    say(code, "%s = %s;\n%s = %s;\n}", last, before, before, part.variable);
    return last;
}

static const char *through_cast(Code code, Part part, const char *owner) {
    const char *object = add_variable(code, "Object", "%s", part.variable);
    return add_variable(code, "Part", "(%sPart) %s",
                        chance(code.generator, 50) ? owned(code.generator, owner) : "", object);
}

static const char *through_method(Code code, Part part, const char *owner) {
    Generator *generator = code.generator;
    const char *name = fresh_name(generator, "pass");
    const char *parameter = chance(generator, 70) ? part.owner : owner;
    say(add_method(code.class, "%s%sPart %s(%sPart part)", modifier(code), owned(generator, owner), name,
                   owned(generator, parameter)),
        "return part;");
    return add_variable(code, "Part", "%s(%s)", name, part.variable);
}

/* To change the owner, it has two formals that it confuses. */
static const char *through_generic_method(Code code, Part part, const char *owner) {
    Generator *generator = code.generator;
    const char *name = fresh_name(generator, "same");
    const bool confuses = !is_owned_by(part, owner) && chance(generator, 50);
    say(add_method(generator->main, "@Owners(%s) static @Owned(\"%s\") Part %s(@Owned(\"a\") Part part)",
                   confuses ? "{\"a\", \"b\"}" : "\"a\"", confuses ? "b" : "a", name),
        "return part;");
    return add_variable(code, "Part", "Main.%s(%s)", name, part.variable);
}

static const char *fill_and_empty(Code code, const char *box, Part part) {
    say(code, chance(code.generator, 50) ? "%s.item = %s;" : "%s.set(%s);", box, part.variable);
    return add_variable(code, "Part", "%s.%s", box, ONE_OF(code.generator, "item", "get()"));
}

static const char *through_box(Code code, Part part, const char *owner) {
    declare_box(code.generator);
    const char *box =
        *owner && chance(code.generator, 50)
            ? add_variable(code, "Box", "new @Owned({\"%s\", \"%s\"}) Box()", holder_owner(owner), owner)
            : add_variable(code, "Box", "new Box()");
    return fill_and_empty(code, box, part);
}

static const char *through_array(Code code, Part part, const char *owner) {
    (void)owner;
    const char *array = add_variable(code, "Part[]", "new Part[1]");
    say(code, "%s[0] = %s;", array, part.variable);
    return add_variable(code, "Part", "%s[0]", array);
}

static const char *through_field(Code code, Part part, const char *owner) {
    if (code.is_static)
        return through_method(code, part, owner);
    const char *field = fresh_name(code.generator, "kept");
    add_field(code.class, "%sPart %s", owned(code.generator, owner), field);
    say(code, "%s = %s;", field, part.variable);
    return add_variable(code, "Part", "%s", field);
}

/* The rest declare classes of their own, where `this` would mean something else. */

static const char *through_box_subclass(Code code, Part part, const char *owner) {
    Generator *generator = code.generator;
    declare_box(generator);
    SourceClass *class = add_class(
        generator, fresh_name(generator, "Crate"),
        spell(generator, "@Owners(\"thisThread\") class %%s extends @Owned({\"thisThread\", \"%s\"}) Box",
              owner));
    return fill_and_empty(
        code, add_variable(code, ONE_OF(generator, "Box", class->name), "new %s()", class->name), part);
}

/* An exception may reach another thread, so only a shared part may ride in it. */
static const char *through_exception(Code code, Part part, const char *owner) {
    Generator *generator = code.generator;
    SourceClass *class =
        add_class(generator, fresh_name(generator, "Thrown"), "class %s extends RuntimeException");
    add_field(class, "final %sPart part", owned(generator, owner));
    say(add_method(class, "%s(%sPart given)", class->name, owned(generator, owner)), "part = given;");
    const char *result = add_variable(code, "Part", "null"), *caught = fresh_name(generator, "e");
    say(code, "try {\nthrow new %s(%s);\n} catch (%s %s) {\n%s = %s.part;\n}", class->name, part.variable,
        class->name, caught, result, caught);
    return result;
}

/* The override is right in itself, but need not agree with its parent. */
static const char *through_override(Code code, Part part, const char *owner) {
    Generator *generator = code.generator;
    SourceClass *base =
        add_class(generator, fresh_name(generator, "Relay"), "@Owners(\"thisThread\") class %s");
    SourceClass *derived =
        add_class(generator, fresh_name(generator, "Relay"),
                  spell(generator, "@Owners(\"thisThread\") class %%s extends %s", base->name));
    const char *agreed = owned(generator, chance(generator, 50) ? owner : part.owner);
    say(add_method(base, "%sPart pass(%sPart part)", owned(generator, owner), owned(generator, part.owner)),
        "return null;");
    say(add_method(derived, "%sPart pass(%sPart part)", agreed, agreed), "return part;");
    return add_variable(code, "Part", "%s.pass(%s)",
                        add_variable(code, base->name, "new %s()", derived->name), part.variable);
}

/* These two lose the owner, so only a faulty program has them. */

static const char *through_object(Code code, Part part, const char *owner) {
    const char *name = fresh_name(code.generator, "wash");
    say(add_method(code.generator->main, "static Object %s(Object object)", name), "return object;");
    return add_variable(code, "Part", "(%sPart) Main.%s(%s)",
                        chance(code.generator, 50) ? owned(code.generator, owner) : "", name, part.variable);
}

static const char *through_plain_class(Code code, Part part, const char *owner) {
    (void)owner;
    Generator *generator = code.generator;
    SourceClass *class = add_class(generator, fresh_name(generator, "Bag"), "class %s");
    const char *type = ONE_OF(generator, "Part", "Object");
    add_field(class, "final %s item", type);
    say(add_method(class, "%s(%s given)", class->name, type), "item = given;");
    return add_variable(code, "Part", "(Part) new %s(%s).item", class->name, part.variable);
}

/* The owners with which a conduit is right. */
enum { KEEPS_UNIQUE = 1, KEEPS_THIS = 2, KEEPS_LOCAL = 4, KEEPS_SHARED = 8 };
enum { KEEPS_CONSTANTS = KEEPS_LOCAL | KEEPS_SHARED, KEEPS_ALIASED = KEEPS_CONSTANTS | KEEPS_THIS };

static const struct {
    const char *(*write)(Code code, Part part, const char *owner);
    unsigned keeps;
} conduits[] = {
    {through_branch, KEEPS_ALIASED | KEEPS_UNIQUE},
    {through_cast, KEEPS_ALIASED | KEEPS_UNIQUE},
    {through_method, KEEPS_ALIASED | KEEPS_UNIQUE},
    {through_loop, KEEPS_ALIASED},
    {through_generic_method, KEEPS_ALIASED},
    {through_box, KEEPS_ALIASED},
    {through_array, KEEPS_ALIASED},
    {through_field, KEEPS_ALIASED},
    {through_box_subclass, KEEPS_CONSTANTS},
    {through_exception, KEEPS_SHARED},
    {through_override, KEEPS_CONSTANTS},
    {through_object, 0},
    {through_plain_class, 0},
};

static Part pass_once(Code code, Part part, const char *owner) {
    const unsigned kept = !is_owned_by(part, owner)         ? 0
                          : is_owned_by(part, "unique")     ? KEEPS_UNIQUE
                          : is_owned_by(part, "this")       ? KEEPS_THIS
                          : is_owned_by(part, "thisThread") ? KEEPS_LOCAL
                                                            : KEEPS_SHARED;
    unsigned conduit = 0;
    do
        conduit = pick(code.generator, COUNT_OF(conduits));
    while (kept & ~conduits[conduit].keeps);
    return (Part){conduits[conduit].write(code, part, owner), owner, part.has_next};
}

Part relay(Code code, Part part, const char *owner) {
    if (!*owner)
        return (Part){part.variable, owner, part.has_next};
    if (chance(code.generator, 30))
        part = pass_once(code, part, part.owner);
    if (chance(code.generator, is_owned_by(part, owner) ? 40 : 90))
        part = pass_once(code, part, owner);
    part.owner = owner;
    return chance(code.generator, 20) ? pass_once(code, part, owner) : part;
}
