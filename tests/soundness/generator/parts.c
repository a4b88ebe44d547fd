/* Making parts and using them. */
#include "tests/soundness/generator/parts.h"

void declare_parts(Generator *generator) {
    if (generator->part)
        return;
    generator->part = add_class(generator, "Part", "@Owners(\"o\") class %s");
    add_field(generator->part, "int n");
    add_field(generator->part, "%sPart next", ONE_OF(generator, "", "@Owned(\"o\") "));
    if (chance(generator, 30))
        generator->special_part =
            add_class(generator, "Special", "@Owners(\"p\") class %s extends @Owned(\"p\") Part");
}

void declare_box(Generator *generator) {
    if (generator->box)
        return;
    generator->box = add_class(generator, "Box", "@Owners({\"o\", \"content\"}) class %s");
    add_field(generator->box, "@Owned(\"content\") Part item");
    say(add_method(generator->box, "@Requires(\"this\") void set(@Owned(\"content\") Part part)"),
        "item = part;");
    say(add_method(generator->box, "@Requires(\"this\") @Owned(\"content\") Part get()"), "return item;");
}

const char *owned(Generator *generator, const char *owner) {
    return *owner ? spell(generator, "@Owned(\"%s\") ", owner) : "";
}

static const char *part_class(const Generator *generator) {
    return generator->special_part ? "Special" : "Part";
}

Part new_part(Code code, const char *owner, bool has_next) {
    const char *variable = add_variable(code, "Part", "new %s()", part_class(code.generator));
    if (has_next)
        say(code, "%s.next = new Part();", variable);
    if (chance(code.generator, 40))
        say(code, "%s.n = 1;", variable);
    return (Part){variable, owner, has_next};
}

Part declared_part(Code code, const char *owner, bool has_next) {
    Generator *generator = code.generator;
    if (!has_next && chance(generator, 50))
        return (Part){
            add_variable(code, "Part", "new %s%s()", owned(generator, owner), part_class(generator)), owner,
            false};
    const char *name = fresh_name(generator, "make");
    const Code factory = add_method(code.class, "%s%sPart %s()", code.is_static ? "static " : "",
                                    owned(generator, owner), name);
    say(factory, "return %s;", new_part(factory, owner, has_next).variable);
    return (Part){add_variable(code, "Part", "%s()", name), owner, has_next};
}

static const char *lent(Generator *generator, Part part) {
    return is_owned_by(part, "unique") || chance(generator, 50) ? "@Lent " : "";
}

static void write_part(Code code, Part part) {
    Generator *generator = code.generator;
    const unsigned way = pick(generator, 4);
    const char *name = fresh_name(generator, "write");
    if (way == 0) {
        say(add_method(generator->part, "@Requires(\"this\") void %s(%sPart this)", name,
                       lent(generator, part)),
            "n = 1;");
        say(code, "%s.%s();", part.variable, name);
    } else if (way == 1) {
        say(add_method(generator->main, "@Requires(\"#1\") static void %s(%sPart part)", name,
                       lent(generator, part)),
            "part.n = 1;");
        say(code, "Main.%s(%s);", name, part.variable);
    } else {
        say(code, "%s.n = 1;", part.variable);
    }
}

static void read_by_method(Code code, Part part) {
    Generator *generator = code.generator;
    const char *name = fresh_name(generator, "read"), *lending = lent(generator, part);
    const bool is_frozen = is_owned_by(part, "readonly");
    const Code method =
        add_method(generator->part, "@Requires(\"this\") int %s(%s@NoWrite Part this)", name, lending);
    say(method, is_frozen && slips(generator, "nowrite-writes") ? "n = 1;\nreturn 1;" : "return n;");
    if (is_frozen && generator->special_part && slips(generator, "override-writes"))
        say(add_method(generator->special_part, "@Requires(\"this\") int %s(%sSpecial this)", name, lending),
            "n = 1;\nreturn 1;");
    say(code, "%s.%s();", part.variable, name);
}

static void read_part(Code code, Part part) {
    if (chance(code.generator, 50))
        read_by_method(code, part);
    else
        say(code, "if (%s.n < 0) { }", part.variable);
}

static void access_part(Code code, Part part) {
    (chance(code.generator, 85) ? write_part : read_part)(code, part);
}

/* Two objects with one formal owner need not share a lock. */
static void use_next_under_wrong_lock(Code code, Part part) {
    Generator *generator = code.generator;
    const char *name = fresh_name(generator, "deep");
    say(code, "synchronized (%s) {", part.variable);
    if (chance(generator, 30)) {
        say(code, "%s.next.n = 1;\n}", part.variable);
        return;
    }
    say(add_method(generator->part, "@Requires(\"%s\") void %s()", ONE_OF(generator, "this", "o"), name),
        "next.n = 1;");
    say(code, "%s.%s();\n}", part.variable, name);
}

static void use_shared(Code code, Part part) {
    if (part.has_next && slips(code.generator, "same-owner-other-lock")) {
        use_next_under_wrong_lock(code, part);
        return;
    }
    if (part.has_next) {
        const char *next = add_variable(code, "Part", "null");
        say(code, "synchronized (%s) {\n%s = %s.next;\n}", part.variable, next, part.variable);
        part.variable = next;
    }
    const bool locks = !slips(code.generator, "drop-lock");
    if (locks)
        say(code, "synchronized (%s) {", part.variable);
    access_part(code, part);
    if (locks)
        say(code, "}");
}

static void use_frozen(Code code, Part part) {
    if (!slips(code.generator, "write-readonly")) {
        read_part(code, part);
    } else if (chance(code.generator, 70)) {
        write_part(code, part);
    } else {
        say(code, "synchronized (%s) {", part.variable);
        write_part(code, part);
        say(code, "}");
    }
}

void use_part(Code code, Part part) {
    if (is_owned_by(part, "self") || starts_with(part.owner, "world:")) {
        use_shared(code, part);
        return;
    }
    if (part.has_next)
        part.variable = add_variable(code, "Part", "%s.next", part.variable);
    (is_owned_by(part, "readonly") ? use_frozen : access_part)(code, part);
}
