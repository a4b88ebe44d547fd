/* The plot of handing over. The first actor fills a unique part and gives it away, to stay unique or to be
 * shared or frozen. A fault leaves it a way back to the object. */
#include "tests/soundness/generator/parts.h"

static void overwrite(Code code, Part part) {
    say(code, "%s%s.n = 1;", part.variable, part.has_next ? ".next" : "");
}

static void keep_original(Code code, Channel channel, Part part) {
    send_part(code, channel, relay(code, part, "unique"));
    overwrite(code, part);
}

static void keep_alias(Code code, Channel channel, Part part) {
    const Part alias = relay(code, part, ONE_OF(code.generator, "unique", "thisThread"));
    send_part(code, channel, part);
    overwrite(code, alias);
}

static void keep_next(Code code, Channel channel, Part part) {
    const char *next = add_variable(code, "Part", "%s.next", part.variable);
    if (chance(code.generator, 50)) {
        next = add_variable(code, "Part", "new Part()");
        say(code, "%s.next = %s;", part.variable, next);
    }
    send_part(code, channel, part);
    say(code, "%s.n = 1;", next);
}

static void send_in_loop(Code code, Channel channel, Part part) {
    open_loop(code);
    overwrite(code, part);
    send_part(code, channel, part);
    say(code, "}");
}

static void send_on_one_path(Code code, Channel channel, Part part) {
    say(code, "if (Main.coin) {");
    send_part(code, channel, part);
    say(code, "}");
    overwrite(code, part);
}

static void keep_in_handler(Code code, Channel channel, Part part) {
    Generator *generator = code.generator;
    const char *name = fresh_name(generator, "forward");
    say(add_method(generator->main, "static void %s(@Owned(\"unique\") Part part)", name),
        "%s.send(part);\nthrow new RuntimeException();", channel.class->name);
    say(code, "try {\nMain.%s(%s);\n} catch (RuntimeException %s) {", name, part.variable,
        fresh_name(generator, "e"));
    overwrite(code, part);
    say(code, "}");
}

/* The callee sends what it has only borrowed, or was given without a word on its owner. */
static void send_borrowed(Code code, Channel channel, Part part) {
    Generator *generator = code.generator;
    const char *name = fresh_name(generator, "borrow");
    const char *annotation = ONE_OF(generator, "@Lent ", "@Lent @Owned(\"unique\") ", "");
    const bool is_overridden = generator->special_part && chance(generator, 60);
    if (is_overridden)
        add_method(generator->part, "void %s(@Lent Part this)", name);
    SourceClass *class = is_overridden ? generator->special_part : generator->part;
    say(add_method(class, "void %s(%s%s this)", name, annotation, class->name), "%s.send(this);",
        channel.class->name);
    say(code, "%s.%s();", part.variable, name);
    overwrite(code, part);
}

static void pass_twice(Code code, Channel channel, Part part) {
    Generator *generator = code.generator;
    const char *name = fresh_name(generator, "both");
    const char *second = ONE_OF(generator, "@Lent", "@Owned(\"unique\")");
    const Code callee = add_method(
        generator->main, "@Requires(\"#2\") static void %s(@Owned(\"unique\") Part one, %s Part other)", name,
        second);
    say(callee, "%s.send(one);", channel.class->name);
    overwrite(callee, (Part){"other", part.owner, part.has_next});
    say(code, "Main.%s(%s, %s);", name, part.variable, part.variable);
}

static void leak_from_constructor(Code code, Channel channel, Part part) {
    Generator *generator = code.generator;
    SourceClass *class = add_class(generator, fresh_name(generator, "Eager"),
                                   "@Owners(\"o\") class %s extends @Owned(\"o\") Part");
    const Code constructor = add_method(class, "%s()", class->name);
    say(constructor, "next = new Part();\n%s.send(this);", channel.class->name);
    const bool is_late = chance(generator, 50);
    const char *made = add_variable(code, "Part", "new %s()", class->name);
    part.variable = is_late ? made : "this";
    overwrite(is_late ? code : constructor, part);
}

static const struct {
    void (*write)(Code code, Channel channel, Part part);
    const char *fault;
} wrong_ways[] = {
    {keep_original, "use-after-handoff"},    {keep_alias, "alias-survives-handoff"},
    {send_in_loop, "handoff-in-loop"},       {send_on_one_path, "handoff-on-one-path"},
    {keep_in_handler, "handoff-then-throw"}, {send_borrowed, "send-borrowed"},
    {pass_twice, "unique-passed-twice"},     {leak_from_constructor, "constructor-leaks"},
};

static void give_away(Code code, Channel channel, Part part) {
    if (part.has_next && slips(code.generator, "next-survives-handoff")) {
        keep_next(code, channel, part);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(wrong_ways); i++)
        if (slips(code.generator, wrong_ways[i].fault)) {
            wrong_ways[i].write(code, channel, part);
            return;
        }
    send_part(code, channel, relay(code, part, "unique"));
}

static void receive(Code code, Channel channel, bool has_next) {
    const Part part = open_received(code, channel, has_next);
    use_part(code, relay(code, part, part.owner));
    say(code, "}");
}

void plot_handoff(Generator *generator) {
    const Channel channel = add_channel(generator, ONE_OF(generator, "unique", "unique", "self", "readonly"));
    const Code sender = generator->actors[0];
    const bool has_next = chance(generator, 20);
    const Part part = (chance(generator, 50) ? new_part : declared_part)(sender, "unique", has_next);
    if (!has_next && chance(generator, 70)) /* the next part, once stored, is no longer unique itself */
        use_part(sender, part);
    give_away(sender, channel, part);
    for (unsigned i = channel.duplicates || chance(generator, 30) ? 0 : 1; i < generator->actor_count; i++)
        receive(generator->actors[i], channel, has_next);
}
